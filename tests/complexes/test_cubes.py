from collections import Counter

import pytest
from hypothesis import given

from reconfig import GaveUp, InputError, Poset
from reconfig.complexes import (
    consistent_antichains,
    consistent_ideals,
    cube,
    maximal_cubes,
    poset_cubes,
    poset_f_vector,
    satisfies_link_condition,
)
from reconfig.complexes.link_condition import empty_simplex
from tests.complexes.posets import all_antichains, all_ideals, posets, subsets


@given(posets)
def test_each_consistent_ideal_comes_once_with_its_antichain(poset):
    ideals, antichains = list(consistent_ideals(poset)), list(consistent_antichains(poset))
    assert Counter(ideals) == Counter(all_ideals(poset))
    assert Counter(antichains) == Counter(all_antichains(poset))
    assert ideals == [poset.downset(antichain) for antichain in antichains]


@given(posets)
def test_the_cubes_are_the_boolean_intervals_of_ideals_and_the_faces_of_the_maximal_ones(poset):
    ideals, cubes = all_ideals(poset), list(poset_cubes(poset))
    spans = [(top, free) for top in ideals for free in subsets(top) if all(top - {q} in ideals for q in free)]
    assert Counter(cubes) == Counter(spans)
    assert dict(enumerate(poset_f_vector(poset))) == Counter(found.dimension for found in cubes)
    proper = {face for found in cubes for face in found.faces() if face != found}
    assert Counter(maximal_cubes(poset)) == Counter(set(cubes) - proper)
    assert satisfies_link_condition(maximal_cubes(poset))


def test_the_empty_poset_is_a_point():
    assert poset_f_vector(Poset([])) == (1,)
    assert list(maximal_cubes(Poset([]))) == [(set(), set())]


def test_a_cube_has_three_to_the_n_faces():
    solid = cube(Poset("abcd", ["ab"]), "abcd", "bcd")
    assert Counter(face.dimension for face in set(solid.faces())) == {0: 8, 1: 12, 2: 6, 3: 1}


@pytest.mark.parametrize(("free", "message"), [("a", "'a' is not maximal"), ("c", "'c' is not in the ideal")])
def test_a_cube_frees_only_maximal_elements(free, message):
    with pytest.raises(InputError, match=message):
        cube(Poset("abc", ["ab"]), "ab", free)


def test_counting_stops_just_past_the_most_states():
    chain = Poset(range(9), [(i, i + 1) for i in range(8)])
    assert poset_f_vector(chain, max_states=10) == (10, 9)
    for poset in chain, Poset(range(500)):
        with pytest.raises(GaveUp, match="--max-states"):
            poset_f_vector(poset, max_states=9)


def test_an_empty_simplex_is_minimal():
    assert empty_simplex(["abc", "abd", "acd", "bcd"]) == set("abcd")
    assert empty_simplex(["abd", "acd", "bc"]) in (set("abc"), set("bcd"))
    assert empty_simplex(["ab", "bc", "cd", "da", "e"]) is None
