from itertools import combinations, product

import pytest
from hypothesis import given

from reconfig import InputError, Poset
from reconfig.complexes import HalfspaceSystem, halfspace_system, poset_from_halfspaces, reroot
from reconfig.complexes.halfspaces import opposite
from tests.complexes.posets import all_antichains, chances, random_ideal, random_poset


def vertex_of(poset, ideal):
    return frozenset(name + ("-" if name in ideal else "+") for name in poset.elements)


@given(chances)
def test_posets_and_acyclic_halfspace_systems_correspond(chance):
    poset = random_poset(chance, weights=(1,))
    system, ideal = halfspace_system(poset), random_ideal(chance, poset)
    assert system.is_acyclic
    assert poset_from_halfspaces(system) == poset
    assert poset_from_halfspaces(system, vertex_of(poset, ideal)) == reroot(poset, ideal)
    squares = all_antichains(poset)
    assert all(system.are_transverse(p, q) == ({p, q} in squares) for p, q in combinations(poset.elements, 2))


@given(chances)
def test_the_vertices_are_the_filters_whichever_way_the_hyperplanes_face(chance):
    poset = random_poset(chance)
    flipped = {name for name in poset.elements if chance.random() < 0.5}
    order = [
        [opposite(h) if h[:-1] in flipped else h for h in pair] for pair in halfspace_system(poset).order
    ]
    choices = map(frozenset, product(*([f"{name}+", f"{name}-"] for name in poset.elements)))
    filters = {chosen for chosen in choices if all(k in chosen for h, k in order if h in chosen)}
    assert set(HalfspaceSystem(poset.elements, order).vertices()) == filters


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ([("a+", "b+"), ("a+", "b-")], r"'a\+' cannot lie within its complement 'a-'"),
        ([("a+", "b+"), ("a-", "b-")], "cycle"),
        ([("a", "b+")], "'a' is not an element"),
    ],
)
def test_two_hyperplanes_are_nested_in_one_way_at_most(order, message):
    with pytest.raises(InputError, match=message):
        HalfspaceSystem("ab", order)


@pytest.mark.parametrize(("root", "message"), [(["a+"], "exactly one of"), (["a+", "b-"], r"in 'b\+' too")])
def test_a_root_must_be_a_vertex(root, message):
    with pytest.raises(InputError, match=message):
        poset_from_halfspaces(halfspace_system(Poset("ab", ["ab"])), root)
