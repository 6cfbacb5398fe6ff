"""The cube complex X_P of a poset with inconsistent pairs: its vertices and cubes C(I, M) (section 2)."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, combinations
from math import comb
from typing import Any, Generic, NamedTuple, TypeVar

from reconfig.complexes.listing import MAX_STATES, check_max_states, too_many_states
from reconfig.complexes.posets import Poset
from reconfig.model.errors import InputError

Element = TypeVar("Element", bound=Hashable)


class Cube(NamedTuple, Generic[Element]):
    """The cube C(I, M), whose vertices are the `ideal` I less any of the maximal elements M that are `free`.

    >>> square = Cube(frozenset("abc"), frozenset("bc"))
    >>> sorted("".join(sorted(vertex)) for vertex in square.vertices())
    ['a', 'ab', 'abc', 'ac']
    """

    ideal: frozenset[Element]
    free: frozenset[Element]

    @property
    def dimension(self) -> int:
        return len(self.free)

    def vertices(self) -> Iterator[frozenset[Element]]:
        """Its 2ⁿ order ideals."""
        return (self.ideal - removed for removed in _subsets(self.free))

    def corners(self) -> Iterator[tuple[frozenset[Element], frozenset[Element]]]:
        """Each vertex, with the cube's edges there."""
        return ((vertex, self.free) for vertex in self.vertices())

    def faces(self) -> Iterator["Cube[Element]"]:
        """Its 3ⁿ faces C(I − N₁, M − N₁ − N₂), itself included (Lemma 2.4)."""
        for removed in _subsets(self.free):
            for kept in _subsets(self.free - removed):
                yield Cube(self.ideal - removed, self.free - removed - kept)


def cube(poset: Poset, ideal: Iterable[Any], free: Iterable[Any]) -> Cube[str]:
    """The cube C(I, M), checked: I is a consistent order ideal, and M is among its maximal elements."""
    held, names = poset.ideal(ideal), frozenset(map(poset.element, free))
    for name in sorted(names):
        if name not in held:
            raise InputError(f"{name!r} is not in the ideal")
        if higher := held.intersection(poset.above[name]):
            raise InputError(f"{name!r} is not maximal in the ideal: it is below {min(higher)!r}")
    return Cube(held, names)


def consistent_ideals(poset: Poset) -> Iterator[frozenset[str]]:
    """The order ideals that hold no inconsistent pair, which are the vertices of X_P.

    >>> ["".join(sorted(ideal)) for ideal in consistent_ideals(Poset("abc", ["ab"], ["bc"]))]
    ['', 'a', 'ab', 'c', 'ac']
    """
    return (frozenset(ideal) for ideal, _ in _walk(poset))


def consistent_antichains(poset: Poset) -> Iterator[frozenset[str]]:
    """The antichains that hold no inconsistent pair: the maximal elements of `consistent_ideals`, in turn."""
    return (frozenset(top) for _, top in _walk(poset))


def poset_cubes(poset: Poset) -> Iterator[Cube[str]]:
    """All the cubes C(I, M) of X_P."""
    for ideal, top in _walk(poset):
        held = frozenset(ideal)
        yield from (Cube(held, free) for free in _subsets(top))


def maximal_cubes(poset: Poset) -> Iterator[Cube[str]]:
    """The cubes C(P≤A, A) of the maximal consistent antichains A (Lemma 2.4). No other cube is listed.

    >>> sorted("".join(sorted(found.free)) for found in maximal_cubes(Poset("abc", ["ab"], ["bc"])))
    ['ac', 'b']
    """
    import networkx as nx

    crossing = nx.empty_graph(poset.elements)
    for name in poset.elements:
        under = poset.downset([name])
        apart = under | poset.upset([name, *(rival for low in under for rival in poset.rivals[low])])
        crossing.add_edges_from((name, other) for other in poset.elements if other not in apart)
    for antichain in nx.find_cliques(crossing) if len(poset) else [[]]:
        yield Cube(poset.downset(antichain), frozenset(antichain))


def poset_f_vector(poset: Poset, max_states: int = MAX_STATES) -> tuple[int, ...]:
    """The number of cubes of each dimension in X_P. Raises `GaveUp` past `max_states` vertices.

    >>> poset_f_vector(Poset("abc", ["ab"], ["bc"]))
    (5, 5, 1)
    """
    check_max_states(max_states)
    sizes: Counter[int] = Counter()
    for count, (_, top) in enumerate(_walk(poset), 1):
        if count > max_states or 2 ** len(top) > max_states:
            raise too_many_states(max_states)
        sizes[len(top)] += 1
    return tuple(sum(times * comb(size, k) for size, times in sizes.items()) for k in range(max(sizes) + 1))


def _subsets(elements: Iterable[Element]) -> Iterator[frozenset[Element]]:
    listed = list(elements)
    return map(frozenset, chain.from_iterable(combinations(listed, k) for k in range(len(listed) + 1)))


def _walk(poset: Poset) -> Iterator[tuple[list[str], set[str]]]:
    """Each consistent ideal once, with its maximal elements. The two are changed in place between yields.

    The walk is depth first. From an ideal it adds each candidate in turn, and from then on allows only
    the candidates before that one, and the elements that it has opened the way to.
    """
    below, above, rivals = poset.below, poset.above, poset.rivals
    missing = {name: len(lower) for name, lower in below.items()}
    covered = dict.fromkeys(below, 0)
    ideal: list[str] = []
    top: set[str] = set()
    barred: Counter[str] = Counter()

    def shift(name: str, sign: int) -> None:
        (top.add if sign > 0 else top.remove)(name)
        for high in above[name]:
            missing[high] -= sign
        for rival in rivals[name]:
            barred[rival] += sign
        for low in below[name]:
            covered[low] += sign
            (top.discard if covered[low] else top.add)(low)

    minimal = [name for name in poset.elements if not below[name]]
    stack = [(minimal, enumerate(minimal))]
    yield ideal, top
    while stack:
        candidates, turns = stack[-1]
        for index, name in turns:
            ideal.append(name)
            shift(name, 1)
            yield ideal, top
            opened = (high for high in above[name] if not missing[high])
            allowed = [other for other in chain(candidates[:index], opened) if not barred[other]]
            stack.append((allowed, enumerate(allowed)))
            break
        else:
            stack.pop()
            if ideal:
                shift(ideal.pop(), -1)
