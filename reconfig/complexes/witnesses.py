"""Why a state complex is CAT(0), or is not: its poset (Theorem 2.5), or a loop that cannot be contracted."""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from reconfig.complexes.listing import MAX_STATES, Listing
from reconfig.complexes.posets import Poset
from reconfig.complexes.state_complexes import StateComplex
from reconfig.model.errors import GaveUp, InputError
from reconfig.model.moves import Move


class HyperplanePoset(Poset):
    """The poset P(X, v) of a CAT(0) state complex X with the root v. Its elements are the hyperplanes.

    `moves` gives the move that crosses each element away from the root. An element is named after its move,
    with a number added if that name is shared.
    """

    def __init__(self, complex_: StateComplex) -> None:
        self.complex = complex_
        listing = complex_.listing
        # The hyperplane that each edge crosses, and the join irreducible state just beyond each hyperplane.
        self._crossed, irreducible = _hyperplanes_by_edge(listing)
        entered = [listing.down(state)[0] for state in irreducible]
        moves = [listing.move(edge).inverse for edge in entered]
        names = _distinct([move.name for move in moves])
        order = (
            (names[self._crossed[lower]], name)
            for name, edge in zip(names, entered, strict=True)
            for lower in listing.down(listing.targets[edge])
        )
        inconsistent = [(names[p], names[q]) for p, q in _minimal_inconsistent(listing, self._crossed)]
        self.moves = dict(zip(names, moves, strict=True))
        super().__init__(names, order, inconsistent, {name: m.weight for name, m in self.moves.items()})

    def coordinates(self, point: Any) -> dict[str, float]:
        """The non-zero coordinates of a state or point of the system: the hyperplanes crossed on the way."""
        listing, at = self.complex.listing, self.complex.system.point(point)
        state = self.complex.index(at.state)
        raised = {self._crossed[edge]: 1.0 for edge in listing.way_down(state)}
        for edge in listing.edges(state):
            if done := at.underway.get(listing.move(edge)):
                plane = self._crossed[edge]
                raised[plane] = 1 - done if plane in raised else done
        return {self.elements[plane]: raised[plane] for plane in sorted(raised)}


def cat0_witness(complex_: StateComplex) -> HyperplanePoset | tuple[Move, ...]:
    """The poset of a CAT(0) complex. For any other, a loop of moves from the root that cannot be contracted.

    >>> from reconfig import Particles
    >>> from reconfig.complexes import state_complex
    >>> cat0_witness(state_complex(Particles(["..."]), {"A": (1, 0)})).minimal_inconsistent
    (('A: 1,0 ~ 2,0', 'A: 0,0 ~ 1,0'),)
    >>> len(cat0_witness(state_complex(Particles(["..", ".."]), {"A": (0, 0)})))
    4
    """
    if complex_.obstruction is None:
        return HyperplanePoset(complex_)
    listing = complex_.listing
    out, back = (
        [listing.move(edge) for edge in (first, *listing.way_down(listing.targets[first]))]
        for first in complex_.obstruction
    )
    return *(move.inverse for move in reversed(out)), *back


def hyperplane_poset(complex_: StateComplex) -> HyperplanePoset:
    """The poset with inconsistent pairs of a complex, which must be CAT(0). This undoes `virus_system`."""
    witness = cat0_witness(complex_)
    if isinstance(witness, tuple):
        loop = f"a loop of {len(witness):,} moves cannot be contracted"
        raise InputError(f"the state complex is not CAT(0), so it has no poset: {loop}")
    return witness


def _hyperplanes_by_edge(listing: Listing) -> tuple[Sequence[int], list[int]]:
    """A state with one edge down begins a hyperplane. Any other edge down is parallel to a lower one."""
    crossed = array("i", [0]) * len(listing.labels)
    irreducible: list[int] = []
    for state in range(1, len(listing.packed)):
        down = listing.down(state)
        for edge in down:
            label = listing.labels[edge]
            if len(down) == 1:
                plane = len(irreducible)
                irreducible.append(state)
            else:
                side = down[1] if edge == down[0] else down[0]
                plane = crossed[listing.edge(listing.targets[side], label)]
            crossed[edge] = crossed[listing.edge(listing.targets[edge], label ^ 1)] = plane
    return crossed, irreducible


def _minimal_inconsistent(listing: Listing, crossed: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs of hyperplanes whose edges lead up from one state, and do not commute."""
    most, found = max(listing.max_states, MAX_STATES), set()
    for state in range(len(listing.packed)):
        for one, other in _new_pairs_up(listing, crossed, state):
            if not listing.move(one).commutes(listing.move(other)):
                found.add((min(crossed[one], crossed[other]), max(crossed[one], crossed[other])))
                if len(found) > most:
                    cause = f"the poset has more than {most:,} minimal inconsistent pairs"
                    raise GaveUp(f"{cause}; raise --max-states past that to allow more")
    return sorted(found)


def _new_pairs_up(listing: Listing, crossed: Sequence[int], state: int) -> Iterator[tuple[int, int]]:
    """The pairs of edges up from a state, but for those whose hyperplanes meet the state below it too."""
    down = listing.down(state)
    older = {crossed[edge] for edge in listing.edges(listing.targets[down[0]])} if down else set()
    up = [edge for edge in listing.edges(state) if edge not in down]
    met = [edge for edge in up if crossed[edge] in older]
    for edge in up:
        if crossed[edge] not in older:
            yield from ((other, edge) for other in met)
            met.append(edge)


def _distinct(names: Sequence[str]) -> list[str]:
    """The names, with a number after each that is shared."""
    uses, numbered = Counter(names), Counter[str]()
    distinct = []
    for name in names:
        own = name
        while own in uses and (own != name or uses[name] > 1):
            numbered[name] += 1
            own = f"{name} #{numbered[name]}"
        distinct.append(own)
    return distinct
