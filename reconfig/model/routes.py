"""Routes: sequences of moves, of which the first and the last few may be partial."""

from collections.abc import Iterable
from typing import NamedTuple

from reconfig.model.moves import Move
from reconfig.model.states import Point


class Leg(NamedTuple):
    """The stretch of a move between two fractions of it, with `from_` < `to`."""

    move: Move
    from_: float = 0.0
    to: float = 1.0

    @property
    def inverse(self) -> "Leg":
        """The same stretch, travelled backwards."""
        return Leg(self.move.inverse, 1 - self.to, 1 - self.from_)


Route = tuple[Leg, ...]


def route_between(start: Point, moves: Iterable[Move], goal: Point) -> Route:
    """Extend moves from `start.state` to `goal.state` into a route between the points themselves."""
    back = (Leg(move, 0.0, done).inverse for move, done in start.underway.items())
    onward = (Leg(move, 0.0, done) for move, done in goal.underway.items())
    return (*back, *map(Leg, moves), *onward)
