"""The complex: an interval's cubes, with both paths through them, and the paper's algorithm at work."""

import math
from collections.abc import Callable
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from reconfig.geodesics.normal import in_steps
from reconfig.model.intervals import Floats
from reconfig.model.shapes import Position
from reconfig.model.timings import Timing
from reconfig.view.drawing import theme
from reconfig.view.drawing.cameras import Camera, Lens
from reconfig.view.drawing.canvas import Canvas, Layer
from reconfig.view.drawing.theme import Colour
from reconfig.view.panels.panel import Panel
from reconfig.view.panels.projections import Projection, chains_of
from reconfig.view.playing.playback import Playback
from reconfig.view.playing.session import Session

if TYPE_CHECKING:
    from reconfig.geodesics.touring import Iteration

TOUR: Colour = (0, 138, 98)
_SHADES = (214, 221, 236), (227, 232, 243), (240, 243, 249)
_SEAM: Colour = (186, 195, 214)
_TURN, _TILT = 0.55, 0.42

Shown = Callable[[Floats], Any]
"""Takes points of the complex to the screen, in arrays of any shape."""


class Solid(NamedTuple):
    """A projection, with the things along each of its axes and its two timings."""

    projection: Projection
    names: list[list[str]]
    paths: tuple[tuple[Timing, Colour], ...]


class Cubes(Panel):
    """`axes` are the numbers of the chains that are shown. `step` counts the paper's iterations, from 1."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.camera, self._layer = Camera(), Layer()
        self.turn, self.tilt = _TURN, _TILT
        self.axes, self.flat, self.step = [0, 1, 2], False, 0
        self._playback: Playback | None = None

    @property
    def chains(self) -> list[list[int]] | None:
        playback = None if self.session.hand else self.session.l2
        if playback is not self._playback:
            self._playback, self.axes, self.step = playback, [0, 1, 2], 0
        if playback is None or not playback.plan.moves:
            return None
        return self.session.workshop.later((chains_of, playback), lambda: chains_of(playback))

    @property
    def solid(self) -> Solid | None:
        chains, playback = self.chains, self._playback
        if not (chains and playback):
            return None
        axes = tuple(self.axes[: min(len(chains), 2 if self.flat else 3)])

        def build() -> Solid:
            interval, chosen = playback.plan.interval, [chains[axis] for axis in axes]
            names = [list(dict.fromkeys(playback.things[q][0] for q in chain)) for chain in chosen]
            paths = (in_steps(interval), theme.RIVAL), (playback.plan.timing, theme.ACCENT)
            return Solid(Projection(interval, chosen), names, paths)

        return self.session.workshop.later((Solid, playback, axes), build)

    @property
    def tour(self) -> "list[Iteration] | None":
        playback = self._playback
        return (
            self.session.workshop.later(("tour", playback), lambda: _toured(playback))
            if playback and self.step
            else None
        )

    @property
    def caption(self) -> str:
        chains, solid, tour = self.chains, self.solid, self.tour
        if not (chains and solid):
            return ""
        if tour:
            step = min(self.step, len(tour))
            found = len(tour[step - 1].shortcuts)
            outcome = (
                f"{found} shortcut{'s' * (found > 1)} found"
                if found
                else "no shortcut, so this is the geodesic"
            )
            return f"iteration {step} of {len(tour)}: length {tour[step - 1].length:.6g}, {outcome}"
        shown, merged = len(solid.names), solid.projection.merged
        whole = (
            f"dimension {shown}"
            if shown == len(chains)
            else f"dimension {len(chains):,}, seen along {shown} chains"
        )
        return whole + (f"; a cell is up to {merged} moves long" if merged > 1 else "")

    def choose(self, axis: int, direction: int = 1) -> None:
        """Put another chain on an axis: the selected thing's, or else the next that is not shown."""
        chains, playback = self.chains, self._playback
        if not (chains and playback) or axis >= len(chains):
            return
        own = set(playback.entries.get(self.session.selected or "", ()))
        wanted = (
            max(range(len(chains)), key=lambda index: len(own.intersection(chains[index]))) if own else None
        )
        if wanted is None or wanted == self.axes[axis]:
            onward = [(self.axes[axis] + direction * by) % len(chains) for by in range(1, len(chains) + 1)]
            wanted = next((index for index in onward if index not in self.axes[: 3 - self.flat]), onward[0])
        if wanted in self.axes:
            self.axes[self.axes.index(wanted)] = self.axes[axis]
        self.axes[axis] = wanted

    def advance(self, steps: int) -> None:
        """Go on or back in the paper's algorithm. Past either end, it is put away."""
        if self.chains:
            tour = self.tour
            self.step = (
                0
                if tour and self.step + steps > len(tour)
                else max(self.step + steps, 0)
                if tour
                else int(steps > 0)
            )

    def _rotation(self, solid: Solid) -> Floats:
        """Rows: right, down and towards the eye."""
        if len(solid.names) < 3:
            return np.diag([1.0, -1.0, 1.0])
        c, s, up, down = math.cos(self.turn), math.sin(self.turn), math.cos(self.tilt), math.sin(self.tilt)
        return np.array([[c, s, 0], [s * down, -c * down, -up], [s * up, -c * up, down]])

    def lens(self, solid: Solid) -> Lens:
        corners = (
            np.array(list(product(*((0, side) for side in solid.projection.size)))) @ self._rotation(solid).T
        )
        (left, top), (right, bottom) = (
            corners[:, :2].min(axis=0).tolist(),
            corners[:, :2].max(axis=0).tolist(),
        )
        scale = max(
            min((self.area.w - 100) / (right - left or 1e-9), (self.area.h - 84) / (bottom - top or 1e-9)),
            1e-9,
        )
        return self.camera.lens((left, top, right, bottom), self.area, (scale, scale))

    def _shown(self, solid: Solid) -> Shown:
        lens, across = self.lens(solid), self._rotation(solid)[:2].T
        return lambda points: (points @ across * lens.scale_x + (lens.left, lens.top)).tolist()

    def draw(self, canvas: Canvas) -> None:
        solid, tour, playback = self.solid, self.tour, self._playback
        if solid is None:
            self.say(
                canvas,
                "No plan yet" if not playback else "Embedding…" if playback.plan.moves else "Nothing moves",
            )
            return
        iteration = tour[min(self.step, len(tour)) - 1] if tour else None
        key = id(solid), playback, self.lens(solid), self.turn, self.tilt, id(iteration)
        self._layer.show(canvas, self.area, key, lambda sheet: self._paint(sheet, solid, iteration))
        shown = self._shown(solid)
        for timing, colour in solid.paths:
            (at,) = shown(
                solid.projection.at(timing, np.array([self.session.transport.phase * timing.duration]))
            )
            canvas.disc(at, 8.5, theme.CARD)
            canvas.disc(at, 6.5, colour)
        if self.step and not tour and self.session.notice is None:
            canvas.tag("Running the paper's algorithm…", (self.area.centerx, self.area.top + 16))

    def _paint(self, canvas: Canvas, solid: Solid, iteration: "Iteration | None") -> None:
        projection, shown, eye = solid.projection, self._shown(solid), self._rotation(solid)[2]
        self._paint_axes(canvas, solid, shown)
        # The far walls are solid and the near ones are outlines, so that the paths inside can be seen.
        far = projection.bare | (projection.normals @ eye < 0)
        order = np.argsort(projection.faces.mean(axis=1) @ eye)
        for face in order[far[order]].tolist():
            canvas.facet(
                shown(projection.faces[face]), _SHADES[int(np.abs(projection.normals[face]).argmax())], _SEAM
            )
        for one, other in shown(projection.creases):
            canvas.line(one, other, theme.MUTED)
        for one, other in shown(projection.edges):
            canvas.line(one, other, theme.LINE, 2)
        for cube in iteration.cubes if iteration else ():
            for one, other in shown(projection.box(frozenset(cube.ideal), frozenset(cube.free))):
                canvas.line(one, other, theme.pale(TOUR, 0.35), 1.5)
        for timing, colour in solid.paths:
            path = shown(projection.at(timing, projection.events(timing)))
            canvas.path(path, theme.pale(colour, 0.6) if iteration else colour, 3)
        if iteration:
            times = projection.events(iteration.timing)
            canvas.path(path := shown(projection.at(iteration.timing, times)), TOUR, 3)
            for at in path:
                canvas.disc(at, 4, TOUR)
            for shortcut in iteration.shortcuts:
                canvas.disc(
                    shown(projection.place(iteration.breakpoints[shortcut.breakpoint])), 10, theme.INK, 2
                )
        for name, corner, (right, down) in (
            ("start", np.zeros(3), (-26, 8)),
            ("goal", projection.size, (0, -19)),
        ):
            x, y = shown(corner)
            canvas.disc((x, y), 4.5, theme.INK)
            canvas.tag(name, (x + right, y + down))

    def _paint_axes(self, canvas: Canvas, solid: Solid, shown: Shown) -> None:
        size = solid.projection.size
        middle = complex(*shown(size / 2))
        for axis, names in enumerate(solid.names):
            # Of the box's edges along an axis, the one that stands furthest out has room for a name.
            corners = [np.array(corner) * size for corner in product((0, 1), repeat=3) if not corner[axis]]
            edges = [
                [complex(*shown(at)) for at in (corner, corner + np.eye(3)[axis] * size)]
                for corner in corners
            ]
            along = (edges[0][1] - edges[0][0]) / (abs(edges[0][1] - edges[0][0]) or 1) or 1
            out = along * 1j * (1 if (along * 1j * (0.3 + 1j).conjugate()).real > 0 else -1)
            one, other = max(edges, key=lambda ends: ((ends[0] - middle) / out).real)
            one, other, colour = one + 12 * out, other + 12 * out, self.session.palette[names[0]]
            colour = colour if len(names) == 1 else theme.MUTED
            canvas.line((one.real, one.imag), (other.real, other.imag), colour, 1.5)
            canvas.polygon(
                [((z := other + along * tip).real, z.imag) for tip in (3, -7 + 4j, -7 - 4j)], colour
            )
            at, label = (one + other) / 2 + 13 * out, f"{'XYZ'[axis]}: {', '.join(names[:12])}"
            canvas.slanted(label, (at.real, at.imag), along, max(abs(other - one), 90))

    def drag(self, at: Position, by: Position) -> None:
        solid = self.solid
        if solid and len(solid.names) == 3:
            self.turn, self.tilt = self.turn - by[0] / 120, min(max(self.tilt + by[1] / 120, -1.5), 1.5)
        else:
            self.pan(by)

    def pan(self, by: Position) -> None:
        if solid := self.solid:
            self.camera.pan(by, self.lens(solid), self.area)

    def zoom(self, at: Position, factor: float) -> None:
        if solid := self.solid:
            self.camera.magnify(
                factor, at, self.lens(solid), self.area, float(solid.projection.size.max()) / 60
            )

    def fit(self) -> None:
        self.camera.fit()
        self.turn, self.tilt = _TURN, _TILT


def _toured(playback: Playback) -> "list[Iteration]":
    from reconfig.geodesics.touring import touring

    return touring(playback.plan.interval)
