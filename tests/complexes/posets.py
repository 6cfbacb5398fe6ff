"""Random posets with inconsistent pairs, points of their complexes, and brute-force answers about them."""

from contextlib import suppress
from itertools import combinations

import networkx as nx
from hypothesis import strategies as st

from reconfig import InputError, Poset


def random_poset(chance, most=7, rivalries=3, weights=(1, 1, 2, 0.5)):
    names = [f"e{i}" for i in range(chance.randint(most // 2, most))]
    density = chance.choice([1, 2, 3]) / max(len(names), 1)
    order = [pair for pair in combinations(names, 2) if chance.random() < density]
    chance.shuffle(names)
    poset = Poset(names, order, weights={name: chance.choice(weights) for name in names})
    for _ in range(rivalries if len(names) > 1 else 0):
        with suppress(InputError):
            poset = Poset(names, order, [*poset.inconsistent, chance.sample(names, 2)], poset.weights)
    return poset


def random_ideal(chance, poset):
    ideal, eagerness = set(), chance.choice([0.2, 0.6, 0.95])
    for name in poset.extension:
        if chance.random() < eagerness and ideal.issuperset(poset.below[name]):
            ideal |= {name} if ideal.isdisjoint(poset.rivals[name]) else set()
    return sorted(ideal)


def random_point(chance, poset):
    ideal = random_ideal(chance, poset)
    partial = [name for name in ideal if set(ideal).isdisjoint(poset.above[name]) and chance.random() < 0.6]
    return {name: chance.uniform(0.01, 0.99) if name in partial else 1.0 for name in ideal}


chances = st.randoms(use_true_random=True)
posets = chances.map(random_poset)


@st.composite
def journeys(draw, most=14):
    """A poset and two points, which may lie inside cubes."""
    chance = draw(chances)
    poset = random_poset(chance, most, rivalries=most // 2)
    return poset, random_point(chance, poset), random_point(chance, poset)


def subsets(elements):
    return [frozenset(chosen) for size in range(len(elements) + 1) for chosen in combinations(elements, size)]


def relations(poset):
    """All the pairs (below, above), and all the inconsistent pairs in both orders."""
    graph = nx.DiGraph(poset.order)
    graph.add_nodes_from(poset.elements)
    up = {name: nx.descendants(graph, name) | {name} for name in graph}
    clashes = {(r, s) for p, q in poset.inconsistent for r in up[p] for s in up[q]}
    return {(p, q) for p in graph for q in up[p] if p != q}, clashes | {(q, p) for p, q in clashes}


def all_ideals(poset):
    less, clashes = relations(poset)
    return {
        chosen
        for chosen in subsets(poset.elements)
        if all(p in chosen for p, q in less if q in chosen) and not any({*pair} <= chosen for pair in clashes)
    }


def all_antichains(poset):
    apart = set.union(*relations(poset))
    return {chosen for chosen in subsets(poset.elements) if not any({*pair} <= chosen for pair in apart)}
