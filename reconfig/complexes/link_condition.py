"""Links of vertices, and Gromov's condition that they be flag (Theorem 2.1)."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any, Protocol, TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


class AnyCube(Protocol):
    """A `Cube` of a poset, or a `StateCube` of a system."""

    def corners(self) -> Iterable[tuple[Any, frozenset[Any]]]: ...


def links(cubes: Iterable[AnyCube]) -> dict[Any, set[frozenset[Any]]]:
    """The link of each vertex of some cubes: a simplex for each cube there, made of its edges at the vertex.

    The faces of a simplex are understood, so the maximal cubes are enough.
    """
    found = defaultdict(set)
    for cube in cubes:
        for vertex, edges in cube.corners():
            found[vertex].add(edges)
    return dict(found)


def empty_simplex(simplices: Iterable[Iterable[Vertex]]) -> frozenset[Vertex] | None:
    """Vertices that span no simplex of a complex though all smaller sets of them do, if three or more are so.

    The complex is made of the given simplices and their faces.

    >>> sorted(empty_simplex(["ab", "bc", "ca", "cd"]))
    ['a', 'b', 'c']
    """
    import networkx as nx

    holding: defaultdict[Vertex, set[int]] = defaultdict(set)
    skeleton = nx.Graph()
    for index, simplex in enumerate(map(tuple, simplices)):
        for place, vertex in enumerate(simplex):
            holding[vertex].add(index)
            skeleton.add_edges_from((other, vertex) for other in simplex[:place] if other != vertex)

    def spanned(vertices: set[Vertex]) -> bool:
        return bool(set.intersection(*(holding[vertex] for vertex in vertices)))

    for clique in nx.find_cliques(skeleton):
        if not spanned(hollow := set(clique)):
            for vertex in clique:
                if not spanned(hollow - {vertex}):
                    hollow.remove(vertex)
            return frozenset(hollow)
    return None


def is_flag(simplices: Iterable[Iterable[Hashable]]) -> bool:
    """Whether any vertices that are pairwise joined by edges span a simplex.

    >>> is_flag(["ab", "bc", "ca"]), is_flag(["abc"])
    (False, True)
    """
    return empty_simplex(simplices) is None


def satisfies_link_condition(cubes: Iterable[AnyCube]) -> bool:
    """Whether each link is flag. By Gromov's theorem, a simply connected complex is then CAT(0).

    Every state complex satisfies it (Ghrist and Peterson 2007). The surface of a cube does not:

    >>> from reconfig.complexes import Cube
    >>> solid = Cube(frozenset("abc"), frozenset("abc"))
    >>> satisfies_link_condition(face for face in solid.faces() if face.dimension < 3)
    False
    """
    return all(map(is_flag, set(map(frozenset, links(cubes).values()))))
