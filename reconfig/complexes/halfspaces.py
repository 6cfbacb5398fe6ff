"""Sageev and Roller's halfspace systems, and their bijection with posets (the proof of Theorem 2.5)."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from reconfig.complexes.cubes import consistent_ideals
from reconfig.complexes.posets import Poset
from reconfig.complexes.reachability import Pair, ordered_pair
from reconfig.model.errors import InputError


def opposite(halfspace: str) -> str:
    """The involution h → h*."""
    return halfspace[:-1] + ("-" if halfspace.endswith("+") else "+")


class HalfspaceSystem:
    """A halfspace system, or pocset. Each hyperplane h has the halfspaces "h+" and "h-".

    `order` holds pairs (smaller, larger) that generate containment. The involution reverses it, so each pair
    brings its opposite along. `containment` is the resulting poset of halfspaces.

    >>> strip = HalfspaceSystem("ab", [("a+", "b+")])
    >>> strip.containment.is_below("b-", "a-"), [sorted(vertex) for vertex in strip.vertices()]
    (True, [['a+', 'b+'], ['a-', 'b+'], ['a-', 'b-']])
    """

    def __init__(self, hyperplanes: Iterable[Any], order: Iterable[Sequence[str]] = ()) -> None:
        self.hyperplanes = Poset(hyperplanes).elements
        self.halfspaces = tuple(name + sign for name in self.hyperplanes for sign in "+-")
        self.order = Poset(self.halfspaces, order).order
        mirrored = ((opposite(larger), opposite(smaller)) for smaller, larger in self.order)
        try:
            self.containment = Poset(self.halfspaces, [*self.order, *mirrored])
        except InputError as error:
            raise InputError(error.cause, where=("order",)) from None
        # Two of the four inequalities between two hyperplanes would give a cycle, or this.
        if pair := ordered_pair(self.containment.below, {h: opposite(h) for h in self.halfspaces}):
            raise InputError(f"{pair[0]!r} cannot lie within its complement {pair[1]!r}", where=("order",))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, HalfspaceSystem) and self.containment == other.containment

    def __hash__(self) -> int:
        return hash(self.containment)

    def __repr__(self) -> str:
        return f"HalfspaceSystem({list(self.hyperplanes)}, {list(self.order)})"

    @property
    def is_acyclic(self) -> bool:
        """Whether no a+ lies within a b-, so that the positive halfspaces form a vertex."""
        return not any(smaller[-1] + larger[-1] == "+-" for smaller, larger in self.order)

    def are_transverse(self, one: Any, other: Any) -> bool:
        """Whether two hyperplanes cross: no halfspace of the one lies within a halfspace of the other."""
        sides = [self.containment.element(f"{other}{sign}") for sign in "+-"]
        return self.containment.upset([f"{one}+", f"{one}-"]).isdisjoint(sides)

    def vertex(self, halfspaces: Iterable[str] | None = None) -> frozenset[str]:
        """Some halfspaces, once it is checked that they are an order filter with one from each hyperplane.

        With none given: the positive vertex of an acyclic system, and some vertex of any other.
        """
        if halfspaces is None and self.is_acyclic:
            return frozenset(self.halfspaces[::2])
        if halfspaces is None:
            # The later of each two, as in 2-satisfiability.
            return frozenset({halfspace[:-1]: halfspace for halfspace in self.containment.extension}.values())
        chosen = frozenset(map(self.containment.element, halfspaces))
        for name in self.hyperplanes:
            if (f"{name}+" in chosen) == (f"{name}-" in chosen):
                raise InputError(f"a vertex lies in exactly one of {name + '+'!r} and {name + '-'!r}")
        for smaller, larger in self.containment.order:
            if smaller in chosen and larger not in chosen:
                raise InputError(f"a vertex in {smaller!r} lies in {larger!r} too")
        return chosen

    def vertices(self) -> Iterator[frozenset[str]]:
        """The vertices of the complex X_H, each as the halfspaces that hold it."""
        root = self.vertex()
        for ideal in consistent_ideals(poset_from_halfspaces(self, root)):
            yield frozenset(opposite(side) if side[:-1] in ideal else side for side in root)


def halfspace_system(poset: Poset) -> HalfspaceSystem:
    """The acyclic halfspace system of a poset. The root lies in each h+, and weights are left behind.

    >>> halfspace_system(Poset("abc", order=["ab"], inconsistent=["ac"]))
    HalfspaceSystem(['a', 'b', 'c'], [('a+', 'b+'), ('a-', 'c+')])
    """
    nested = [(f"{low}+", f"{high}+") for low, high in poset.covers]
    disjoint = [(f"{p}-", f"{q}+") for p, q in poset.minimal_inconsistent]
    return HalfspaceSystem(poset.elements, nested + disjoint)


def poset_from_halfspaces(system: HalfspaceSystem, root: Iterable[str] | None = None) -> Poset:
    """The poset of a halfspace system's complex, seen from the vertex `system.vertex(root)`.

    >>> poset_from_halfspaces(HalfspaceSystem("ab", [("a+", "b+")]), root=["a-", "b+"])
    Poset(['a', 'b'], inconsistent=[('a', 'b')])
    """
    near = system.vertex(root)
    order: list[Pair] = []
    inconsistent: list[Pair] = []
    for smaller, larger in system.containment.order:
        if larger in near:
            (order if smaller in near else inconsistent).append((smaller[:-1], larger[:-1]))
    return Poset(system.hyperplanes, order, inconsistent)
