"""Listing a system's states breadth first, packed so that a million of them fit in memory."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, overload

from reconfig.model.arguments import is_number
from reconfig.model.errors import GaveUp, InputError, NotLocal
from reconfig.model.moves import EMPTY, Move
from reconfig.model.states import State
from reconfig.model.system import System

MAX_STATES = 1_000_000

BYTES_PER_STATE = 512
"""A listing may take this much memory for each state allowed, and for a million of them at least."""

Fact = tuple[str, str]
"""A site and its label."""


def check_max_states(max_states: int) -> None:
    if not is_number(max_states) or not max_states >= 1:
        raise InputError(f"the most states to list must be at least 1, not {max_states!r}")


def too_many_states(max_states: int) -> GaveUp:
    return GaveUp(f"the complex has more than {max_states:,} states; raise --max-states to list more")


class Listing:
    """The states that can be reached from a root, and the edges between them, as numbers.

    A state is packed as the sorted numbers of its facts. Moves 2k and 2k + 1 are each other's inverses.
    The edges from state i are those from `first[i]` up to `first[i + 1]`; edge e makes the move
    `labels[e]` and reaches the state `targets[e]`.
    """

    def __init__(self, system: System, root: State, max_states: int) -> None:
        self.system, self.max_states = system, max_states
        self.facts: list[Fact] = []
        self.fact_numbers: dict[Fact, int] = {}
        self.moves: list[Move] = []
        self._move_numbers: dict[Move, int] = {}
        self._changes: list[tuple[int, ...]] = []
        self._bytes = 0
        self.packed = [pack(map(self._fact_number, root.items()))]
        self.numbers = {self.packed[0]: 0}
        self.depths, self.first = array("i", [0]), array("q", [0])
        self.labels, self.targets = array("i"), array("i")

    def complete(self, progress: Callable[[int], None] | None, stop: Callable[[], bool] | None) -> None:
        """Follow every edge, or raise `GaveUp`."""
        allowed, polled = BYTES_PER_STATE * max(self.max_states, MAX_STATES), -1 << 30
        for index, packed in enumerate(self.packed):
            state = self.unpack(packed)
            moves = list(self.system.moves(state))
            if self._bytes - polled > 100_000:
                polled = self._bytes
                if stop and stop():
                    raise GaveUp(f"stopped after listing {len(self.packed):,} states")
                if progress:
                    progress(len(self.packed))
                if self.system.local and 2 ** _some_cube_dimension(moves) > self.max_states:
                    raise too_many_states(self.max_states)
            facts = frozenset(memoryview(packed).cast("I"))
            for label in dict.fromkeys(self._move_number(move, state) for move in moves):
                self._add_edge(index, label, pack(facts.symmetric_difference(self._changes[label >> 1])))
                if self._bytes > allowed:
                    raise GaveUp(
                        f"{len(self.packed):,} states of this system fill the {allowed // 10**6:,} MB that a "
                        f"listing may take; raise --max-states past {allowed // BYTES_PER_STATE:,} for more"
                    )
            self.first.append(len(self.labels))

    def unpack(self, packed: bytes) -> State:
        return State._unchecked(dict(map(self.facts.__getitem__, memoryview(packed).cast("I"))))

    def edges(self, state: int) -> range:
        return range(self.first[state], self.first[state + 1])

    def offered(self, state: int) -> Sequence[int]:
        """The numbers of the moves that are admissible in a state."""
        return self.labels[self.first[state] : self.first[state + 1]]

    def edge(self, state: int, label: int) -> int:
        """The edge by which a move leaves a state."""
        return self.labels.index(label, self.first[state], self.first[state + 1])

    def move(self, edge: int) -> Move:
        return self.moves[self.labels[edge]]

    def down(self, state: int) -> list[int]:
        """The edges from a state that lead towards the root."""
        depths, targets = self.depths, self.targets
        return [edge for edge in self.edges(state) if depths[targets[edge]] < depths[state]]

    def way_down(self, state: int) -> Iterator[int]:
        """The edges of a shortest way from a state to the root."""
        while state:
            yield (edge := self.down(state)[0])
            state = self.targets[edge]

    def _add_edge(self, source: int, label: int, packed: bytes) -> None:
        target = self.numbers.setdefault(packed, len(self.packed))
        if target == len(self.packed):
            if target >= self.max_states:
                raise too_many_states(self.max_states)
            self.packed.append(packed)
            self.depths.append(self.depths[source] + 1)
            self._bytes += 170 + len(packed)
        self.labels.append(label)
        self.targets.append(target)
        self._bytes += 9

    def _fact_number(self, fact: Fact) -> int:
        number = self.fact_numbers.setdefault(fact, len(self.facts))
        if number == len(self.facts):
            self.facts.append(fact)
            self._bytes += 150 + len(fact[0]) + len(fact[1])
        return number

    def _move_number(self, move: Move, state: State) -> int:
        trusted = self.system.local
        if not trusted and not isinstance(move, Move):
            raise NotLocal(f"a system's moves(state) must give Move objects, not {type(move).__name__}")
        if not trusted and not move.fits(state):
            raise NotLocal(
                f"the system is not local: it offers {move.name!r} in {state}, which it does not fit"
            )
        number = self._move_numbers.get(move)
        if number is None:
            number = self._move_numbers[move] = len(self.moves)
            self._move_numbers[move.inverse] = number + 1
            self.moves += move, move.inverse
            changed = (
                (s, x) for s, pair in move.trace.items() if pair[0] != pair[1] for x in pair if x != EMPTY
            )
            self._changes.append(tuple(map(self._fact_number, changed)))
            self._bytes += 900 + 200 * len(move.trace) + 90 * len(move.support)
        elif not trusted and move.weight != self.moves[number].weight:
            weights = (
                f"{self.moves[number].weight:g} in one state or direction, and {move.weight:g} in another"
            )
            raise NotLocal(f"the system is not local: {move.name!r} weighs {weights}")
        return number


def pack(numbers: Iterable[int]) -> bytes:
    return array("I", sorted(numbers)).tobytes()


def _some_cube_dimension(moves: Iterable[Move]) -> int:
    """The size of a set of commuting moves, picked greedily. Their cube alone has 2 to that power states."""
    written: set[str] = set()
    needed: set[str] = set()
    dimension = 0
    for move in moves:
        if needed.isdisjoint(move.trace) and written.isdisjoint(move.support):
            written.update(move.trace)
            needed.update(chain(move.trace, move.support))
            dimension += 1
    return dimension


def check_locality(listing: Listing) -> None:
    """Raise `NotLocal` unless each edge has its inverse, and each two commuting moves span a whole square."""
    moves = listing.moves
    for state, packed in enumerate(listing.packed):
        before = set(listing.offered(state))
        for edge in listing.edges(state):
            label, after = listing.labels[edge], listing.offered(listing.targets[edge])
            move = moves[label]
            if label ^ 1 not in after:
                raise NotLocal(
                    f"the system is not local: it offers {move.name!r} in {listing.unpack(packed)}, "
                    "but not its inverse afterwards; every move must be reversible"
                )
            for lost in before.difference(after):
                if move.commutes(moves[lost]):
                    raise NotLocal(
                        f"the system is not local: {move.name!r} and {moves[lost].name!r} commute in "
                        f"{listing.unpack(packed)}, but the second is not offered after the first, so their "
                        "square has a missing corner; put the sites that decide this in the moves' supports"
                    )


class States(Sequence[State]):
    """The listed states, each unpacked when it is asked for."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing

    def __len__(self) -> int:
        return len(self._listing.packed)

    @overload
    def __getitem__(self, index: int) -> State: ...
    @overload
    def __getitem__(self, index: slice) -> list[State]: ...
    def __getitem__(self, index: int | slice) -> State | list[State]:
        if isinstance(index, slice):
            return list(map(self._listing.unpack, self._listing.packed[index]))
        return self._listing.unpack(self._listing.packed[index])

    def __contains__(self, state: object) -> bool:
        return state in Numbers(self._listing)


class Numbers(Mapping[State, int]):
    """Each listed state's place in the list."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing

    def __len__(self) -> int:
        return len(self._listing.packed)

    def __iter__(self) -> Iterator[State]:
        return iter(States(self._listing))

    def __getitem__(self, state: Any) -> int:
        try:
            return self._listing.numbers[pack(map(self._listing.fact_numbers.__getitem__, state.items()))]
        except (KeyError, AttributeError):
            raise KeyError(state) from None
