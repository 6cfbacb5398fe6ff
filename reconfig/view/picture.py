"""A problem's shapes, from its system or else from a sketch, with their extent."""

import math
from collections.abc import Sequence

import numpy as np

from reconfig.model.moves import Move
from reconfig.model.shapes import Bar, Caption, Disc, Polygon, Position, Shape
from reconfig.model.states import Point
from reconfig.model.system import System
from reconfig.view.cameras import Bounds
from reconfig.view.sketch import Sketch

LETTER = 0.62
"""The most that a caption's size may be, in the picture's own units."""


def extent(shape: Shape) -> Bounds:
    if isinstance(shape, Disc):
        # A site's name is written under it.
        (x, y), reach = shape.centre, shape.radius * (3.2 if shape.role == "floor" and shape.text else 1)
        return x - reach, y - reach, x + reach, y + reach
    if isinstance(shape, Caption):
        (x, y), width = shape.at, 0.55 * LETTER * min(len(shape.text), 30)
        left = x - width * {"left": 0, "centre": 0.5, "right": 1}[shape.align]
        return left, y - LETTER / 2, left + width, y + LETTER / 2
    if isinstance(shape, Bar | Polygon):
        xs, ys = zip(*(shape.corners if isinstance(shape, Polygon) else (shape.one, shape.other)), strict=True)
        reach = shape.width / 2 if isinstance(shape, Bar) else 0.0
        return min(xs) - reach, min(ys) - reach, max(xs) + reach, max(ys) + reach
    return -0.5, -0.5, shape.free.shape[1] - 0.5, shape.free.shape[0] - 0.5


def disc_around(shape: Disc | Polygon) -> tuple[Position, float]:
    """The centre and the radius of about the space that a shape takes."""
    if isinstance(shape, Disc):
        return shape.centre, shape.radius
    xs, ys = zip(*shape.corners, strict=True)
    centre = sum(xs) / len(xs), sum(ys) / len(ys)
    return centre, 0.85 * math.dist(centre, shape.corners[0])


class Picture:
    """`moves` and `points` are some that will be shown, so that there is room for them.

    `unit` is about the distance between neighbouring sites.
    """

    def __init__(
        self, system: System, start: Point, goal: Point, moves: Sequence[Move] = (), points: Sequence[Point] = ()
    ) -> None:
        self.system = system
        self._sketch = Sketch(system, start, goal, moves) if system.figures(start) is None else None
        self.scenery = [*system.scenery(start, goal), *(self._sketch.scenery() if self._sketch else ())]
        self.extents = np.array([extent(shape) for shape in self.scenery], float).reshape(-1, 4)
        shapes = [shape for point in (start, goal, *points) for shape in self.figures(point)]
        boxes = np.array([*self.extents, *map(extent, shapes)] or [(0, 0, 1, 1)], float)
        sited = [shape for shape in self.figures(start) if isinstance(shape, Disc | Polygon)]
        self.unit = 2.5 * max((disc_around(shape)[1] for shape in sited), default=0.0) or 1.0
        (left, top), (right, bottom) = boxes[:, :2].min(axis=0).tolist(), boxes[:, 2:].max(axis=0).tolist()
        margin = 0.15 * self.unit
        self.bounds: Bounds = left - margin, top - margin, right + margin, bottom + margin
        self._places = {shape.site: disc_around(shape)[0] for shape in sited}

    def figures(self, point: Point) -> Sequence[Shape]:
        return self._sketch.figures(point) if self._sketch else self.system.figures(point) or ()

    def knows(self, move: Move) -> bool:
        """Whether the sites of a move have their places."""
        return self._sketch is None or all(site in self._sketch.positions for site in (*move.trace, *move.support))

    def position(self, site: str) -> Position | None:
        if self._sketch:
            return self._sketch.positions.get(site)
        return self.system.position(site) or self._places.get(site)

    def site_at(self, position: Position) -> str | None:
        """The site at which a token may be put down."""
        site = self.system.site_at(position)
        if site is None and self._sketch:
            at = self._sketch.positions
            site = min(at, key=lambda site: math.dist(at[site], position), default=None)
        place = None if site is None else self.position(site)
        return site if place and math.dist(place, position) <= self.unit else None
