"""Hasse diagrams as networkx graphs, and isomorphisms of posets with inconsistent pairs."""

from typing import TYPE_CHECKING

from reconfig.complexes.posets import Poset

if TYPE_CHECKING:
    import networkx as nx


def hasse_diagram(poset: Poset) -> "nx.DiGraph":
    """The elements, each with its `weight`, and edges whose `relation` is "cover" or "inconsistent".

    A cover leads upwards, and a minimal inconsistent pair has an edge each way.

    >>> list(hasse_diagram(Poset("abc", ["ab"], ["bc"])).edges(data="relation"))
    [('a', 'b', 'cover'), ('b', 'c', 'inconsistent'), ('c', 'b', 'inconsistent')]
    """
    import networkx as nx

    diagram = nx.DiGraph()
    diagram.add_nodes_from((name, {"weight": weight}) for name, weight in poset.weights.items())
    diagram.add_edges_from(poset.covers, relation="cover")
    for p, q in poset.minimal_inconsistent:
        diagram.add_edges_from([(p, q), (q, p)], relation="inconsistent")
    return diagram


def isomorphism(one: Poset, other: Poset) -> dict[str, str] | None:
    """A renaming of one poset's elements that gives the other, weights included, or None if there is none.

    >>> isomorphism(Poset("ab", ["ab"]), Poset("xy", ["yx"]))
    {'a': 'y', 'b': 'x'}
    >>> isomorphism(Poset("ab", ["ab"]), Poset("xy", inconsistent=["xy"])) is None
    True
    """
    import networkx as nx

    if one == other:
        return {name: name for name in one.elements}
    found = nx.vf2pp_isomorphism(_labelled(one), _labelled(other), node_label="label")
    return {name: found[name] for name in one.elements} if found else None


def _labelled(poset: Poset) -> "nx.DiGraph":
    """The diagram with each element's weight and height as its label. Only dotted lines run both ways."""
    diagram, heights = hasse_diagram(poset), dict[str, int]()
    for name, lower in poset.below.items():
        heights[name] = max((heights[low] + 1 for low in lower), default=0)
        diagram.nodes[name]["label"] = poset.weights[name], heights[name]
    return diagram
