"""The stage: the system itself, moving."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from pygame import FRect

from reconfig.model.shapes import Bar, Disc, Polygon, Position, Shape, between
from reconfig.view.drawing import theme
from reconfig.view.drawing.brush import Brush
from reconfig.view.drawing.cameras import Camera, Lens
from reconfig.view.drawing.canvas import Canvas, Layer
from reconfig.view.drawing.cast import Tokens, name_of
from reconfig.view.drawing.picture import Picture, disc_around
from reconfig.view.panels.panel import Panel
from reconfig.view.panels.tips import Tip, entry_tip, move_tip
from reconfig.view.playing import editing
from reconfig.view.playing.hand import Offer, offers
from reconfig.view.playing.playback import Moment, Playback
from reconfig.view.playing.session import Session

REACH = 7.0
"""A click this near to a thing picks it, however small it is drawn."""
_TRAILED, _TRAIL_STOPS = 60, 1200
"""The most things that all get a trail, and the most stops on those trails together."""


def fitting(picture: Picture, area: FRect) -> float:
    """The scale at which a picture fills an area, unless that would make its things huge."""
    left, top, right, bottom = picture.bounds
    return max(min((area.w - 12) / (right - left), (area.h - 12) / (bottom - top), 110 / picture.unit), 1e-9)


class Stage(Panel):
    """The stages of a race share a camera."""

    def __init__(self, session: Session, camera: Camera, place: int = 0) -> None:
        super().__init__(session, place)
        self.camera, self._backdrop = camera, Layer()
        self._held: Disc | Polygon | None = None
        self._carried_to: Position | None = None
        self._offered: tuple[object, list[Offer]] = None, []

    @property
    def picture(self) -> Picture:
        assert self.session.problem
        return self.session.problem.picture

    @property
    def lens(self) -> Lens:
        scale = fitting(self.picture, self.area)
        return self.camera.lens(self.picture.bounds, self.area, (scale, scale))

    @property
    def moment(self) -> Moment:
        return side.at(self.session.transport.phase) if (side := self.side) else self.session.present

    @property
    def offers(self) -> list[Offer]:
        hand = self.session.hand
        if hand and self._offered[0] is not hand.moves:
            self._offered = hand.moves, offers(hand.moves, self.picture)
        return self._offered[1] if hand else []

    def draw(self, canvas: Canvas) -> None:
        session, looks, moment, side = self.session, self.session.looks, self.moment, self.side
        figures = self.picture.figures(moment.point)
        chosen = (
            [shape for shape in figures if _name(shape, moment.tokens) == session.selected]
            if session.selected
            else []
        )
        if session.following and chosen and not self.place:
            self.camera.centre = _middle(chosen[-1])
        lens = self.lens
        key = self.picture, lens, looks.goals, looks.names, side and side.playback, id(session.palette)
        self._backdrop.show(canvas, self.area, key, self._paint_backdrop)
        brush = Brush(canvas, self.area, lens, session.palette, looks.names)
        brush.named_sites = self.picture.named_sites
        if side:
            self._trails(brush, side.playback, figures, moment.tokens)
        for shape in chosen:
            self._halo(brush, shape)
        brush.shapes(figures, moment.tokens)
        for offer in self.offers:
            self._mark(brush, offer)
        if chosen and session.selected:
            self._tag(brush, chosen[-1], session.selected)
        if self._held and self._carried_to:
            self._carry(brush, self._held, self._carried_to)

    def _goals(self) -> tuple[Sequence[Shape], Tokens]:
        side = self.side
        return self.picture.figures(self.picture.goal), side.playback.last.tokens if side else {}

    def _paint_backdrop(self, canvas: Canvas) -> None:
        brush = Brush(canvas, self.area, self.lens, self.session.palette, self.session.looks.names)
        brush.scenery(self.picture)
        if self.session.looks.goals:
            brush.ghosts(*self._goals())

    def _trails(self, brush: Brush, playback: Playback, figures: Sequence[Shape], tokens: Tokens) -> None:
        session, now = self.session, self.session.transport.phase * playback.duration
        everyone = session.looks.trails and self.picture.loose and len(playback.stops) <= _TRAILED
        if not (everyone or session.selected):
            return
        width = min(max(0.1 * self.picture.unit * brush.scale, 1.5), 6.0)
        for shape in figures:
            name = name_of(shape, tokens) if isinstance(shape, Disc | Polygon) else None
            if name is None or name not in playback.stops or not (everyone or name == session.selected):
                continue
            stops, colour, here = playback.stops[name], session.palette[name], _middle(shape)
            passed = max(bisect_left(stops, now, key=lambda stop: playback.ends[stop[0]]), 1)
            most = _TRAIL_STOPS // (3 if name == session.selected else len(playback.stops))
            behind, ahead = (
                [at for _, site in part if (at := self.picture.position(site))]
                for part in (stops[max(passed - most, 0) : passed], stops[passed : passed + most])
            )
            if name == session.selected:
                brush.canvas.path(_corners([here, *ahead], brush.lens), colour, max(width / 3, 1.0))
            if session.looks.trails:
                brush.canvas.path(_corners([*behind, here], brush.lens), theme.pale(colour, 0.55), width)

    def _halo(self, brush: Brush, shape: Shape) -> None:
        if isinstance(shape, Bar):
            brush.bar(shape._replace(width=shape.width + 5 / brush.scale), theme.INK)
        elif isinstance(shape, Polygon):
            centre, radius = disc_around(shape)
            grown = 1 + 4 / (radius * brush.scale)
            brush.polygon(
                Polygon(tuple(between(centre, corner, grown) for corner in shape.corners)), theme.INK
            )
        elif isinstance(shape, Disc):
            brush.canvas.disc(
                brush.lens.shown(shape.centre), max(shape.radius * brush.scale, 3) + 4.5, theme.INK, 2
            )

    def _tag(self, brush: Brush, shape: Shape, name: str) -> None:
        """A name over a shape, unless it can be read there already."""
        x, y = brush.lens.shown(_middle(shape))
        reach = disc_around(shape)[1] * brush.scale if isinstance(shape, Disc | Polygon) else 0
        written = brush.names and reach > 10 and isinstance(shape, Disc) and shape.text == name
        if self.area.collidepoint(x, y) and not written:
            brush.canvas.tag(name, (x, y - reach - 18))

    def _mark(self, brush: Brush, offer: Offer) -> None:
        at, radius = brush.lens.shown(offer.at), self._mark_radius(brush.lens)
        if not self.area.collidepoint(at):
            return
        brush.canvas.disc(at, radius, theme.INK)
        if radius < 5:
            return
        if offer.heading:
            tips = (complex(*at) + radius * offer.heading * z for z in (0.58, -0.32 + 0.48j, -0.32 - 0.48j))
            brush.canvas.polygon([(z.real, z.imag) for z in tips], theme.CARD)
        else:
            brush.canvas.disc(at, 0.52 * radius, theme.CARD, 0.22 * radius)

    def _mark_radius(self, lens: Lens) -> float:
        return min(max(0.17 * self.picture.unit * lens.scale_x, 1.5), 12.0)

    def _carry(self, brush: Brush, goal: Disc | Polygon, to: Position) -> None:
        """A goal in the hand, drawn on the site where it would land."""
        site = self.picture.site_at(brush.lens.meant(to))
        place = None if site is None else self.picture.position(site)
        at, (centre, radius) = brush.lens.shown(place) if place else to, disc_around(goal)
        colour = brush.colour(goal, self._goals()[1]) if place else theme.LINE
        brush.canvas.dotted(brush.lens.shown(centre), at, colour)
        brush.canvas.disc(at, max(1.2 * radius * brush.scale, REACH), colour, 3)

    def _nearest(self, shapes: Sequence[Shape], at: Position) -> Shape | None:
        lens = self.lens
        meant = lens.meant(at)
        gaps = [(_gap(shape, meant), -index) for index, shape in enumerate(shapes) if _name(shape, {})]
        gap, index = min(gaps, default=(math.inf, 0))
        return shapes[-index] if gap * lens.scale_x <= REACH else None

    def _thing_at(self, at: Position) -> str | None:
        moment = self.moment
        shape = self._nearest(self.picture.figures(moment.point), at)
        return shape and _name(shape, moment.tokens)

    def _offer_at(self, at: Position) -> Offer | None:
        lens = self.lens
        offer = min(self.offers, key=lambda offer: math.dist(lens.shown(offer.at), at), default=None)
        return (
            offer
            if offer and math.dist(lens.shown(offer.at), at) <= self._mark_radius(lens) + REACH
            else None
        )

    def locate(self, thing: str) -> None:
        """Bring a thing to the middle, and near enough to see, if the picture is too large to take in."""
        moment, unit = self.moment, self.picture.unit * self.lens.scale_x
        shapes = [
            shape for shape in self.picture.figures(moment.point) if _name(shape, moment.tokens) == thing
        ]
        if shapes and (unit < 18 or self.camera.zoom > 1):
            self.camera.centre, self.camera.zoom = _middle(shapes[-1]), self.camera.zoom * max(18 / unit, 1)
            self.session.following = True

    def press(self, at: Position) -> None:
        self._held = self._carried_to = None
        if self.session.looks.goals and self.picture.loose:
            goal = self._nearest(self._goals()[0], at)
            # In a crowd that is seen from afar there is a goal everywhere, and a drag must still pan.
            plain = self.picture.unit * self.lens.scale_x >= 8 or len(self.picture.goal.state) <= _TRAILED
            if isinstance(goal, Disc | Polygon) and goal.site != goal.thing and plain:
                self._held = goal

    def click(self, at: Position) -> None:
        if offer := self._offer_at(at):
            editing.drive(self.session, offer.move)
        else:
            self.session.select(self._thing_at(at))

    def drag(self, at: Position, by: Position) -> None:
        if self._held:
            self._carried_to = at
        else:
            self.pan(by)

    def drop(self, at: Position) -> None:
        held, self._held = self._held, None
        target = self.picture.site_at(self.lens.meant(at)) if self.area.collidepoint(at) else None
        if held and held.site and target and target != held.site:
            editing.move_goal(self.session, held.site, target)

    def abort(self) -> None:
        self._held = None

    def pan(self, by: Position) -> None:
        self.session.following = False
        self.camera.pan(by, self.lens, self.area)

    def zoom(self, at: Position, factor: float) -> None:
        self.camera.magnify(factor, at, self.lens, self.area, self.picture.unit)

    def fit(self) -> None:
        self.session.following = False
        self.camera.fit()

    def tip(self, at: Position) -> Tip | None:
        if offer := self._offer_at(at):
            return move_tip(offer.move)
        thing, side = self._thing_at(at), self.side
        for index in self.moment.running if side and thing else ():
            if side and thing in side.playback.things[index]:
                return entry_tip(side, index)
        return [(thing, "")] if thing else None


def _name(shape: Shape, tokens: Tokens) -> str | None:
    if isinstance(shape, Disc | Polygon):
        return name_of(shape, tokens)
    return shape.thing if isinstance(shape, Bar) else None


def _middle(shape: Shape) -> Position:
    if isinstance(shape, Bar):
        return between(shape.one, shape.other, 0.5)
    assert isinstance(shape, Disc | Polygon)
    return disc_around(shape)[0]


def _gap(shape: Shape, at: Position) -> float:
    """How far a position is outside a shape; inside, it is negative."""
    if isinstance(shape, Bar):
        one, along = complex(*shape.one), complex(*shape.other) - complex(*shape.one)
        share = min(max(((complex(*at) - one) / along).real, 0.0), 1.0) if along else 0.0
        return abs(complex(*at) - one - share * along) - shape.width / 2
    assert isinstance(shape, Disc | Polygon)
    centre, radius = disc_around(shape)
    return math.dist(centre, at) - radius


def _corners(path: Sequence[Position], lens: Lens) -> list[Position]:
    """A path on the screen, without the points at which it goes straight on."""
    kept = list(path[:1])
    for here, onward in pairwise(path[1:]):
        if not math.isclose(math.dist(kept[-1], here) + math.dist(here, onward), math.dist(kept[-1], onward)):
            kept.append(here)
    return [lens.shown(at) for at in (*kept, *path[-1:])]
