import math

import pytest
from hypothesis import given

from reconfig import InputError, Poset
from reconfig.complexes import (
    hasse_diagram,
    isomorphism,
    reachability,
    reroot,
    reroot_point,
    standard_embedding,
)
from tests.complexes.posets import all_ideals, chances, posets, random_ideal, random_poset, relations, subsets


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("aba",), r"elements\[2\]: 'a' is listed twice"),
        (([""],), "needs a name"),
        ((["soup"], [("soup", "soap")]), r"order\[0\]\[1\]: 'soap' is not an element; did you mean 'soup'"),
        (("abc", ["abc"]), "a pair has two elements"),
        (("ab", ["aa"]), "'a' is below itself"),
        (("abc", ["ab", "bc", "ca"]), r"order\[2\]: the order has a cycle: 'a' < 'b' < 'c' < 'a'"),
        (("ab", [], ["bb"]), "'b' is inconsistent with itself"),
        (("abc", ["ab", "bc"], ["ca"]), "'c' and 'a' cannot be inconsistent: 'a' is below 'c'"),
        (("abcd", ["ac", "cd", "bd"], ["ab"]), "'a' and 'b' cannot be inconsistent: 'd' is above both"),
        (("a", [], [], {"a": math.nan}), "weights.a: a weight must be"),
        (("a", [], [], {"b": 1}), "weights.b: 'b' is not an element"),
    ],
)
def test_a_broken_axiom_names_its_elements(arguments, message):
    with pytest.raises(InputError, match=message):
        Poset(*arguments)


@pytest.mark.parametrize("bits", [2, 4096])
@given(poset=posets)
def test_the_hasse_diagram_holds_the_covers_and_the_minimal_pairs(bits, poset):
    less, clashes = relations(poset)
    covers = {(p, q) for p, q in less if not any((p, r) in less and (r, q) in less for r in poset.elements)}
    inherited = {(q, s) for p, q in less for r, s in clashes if r == p}
    minimal = {(p, q) for p, q in clashes if (p, q) not in inherited and (q, p) not in inherited}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reachability, "_BITS", bits)
        closed = Poset(poset.elements, sorted(less), sorted(clashes), poset.weights)
        lines = set(hasse_diagram(closed).edges(data="relation"))
    assert lines == {(*pair, "cover") for pair in covers} | {(*pair, "inconsistent") for pair in minimal}
    assert closed == poset
    for p in poset.elements:
        for q in poset.elements:
            assert poset.is_below(p, q) == ((p, q) in less)
            assert poset.is_consistent([p, q]) == ((p, q) not in clashes)


@given(posets)
def test_the_standard_embedding_takes_just_the_consistent_ideals(poset):
    ideals = all_ideals(poset)
    for chosen in subsets(poset.elements):
        for point in chosen, dict.fromkeys(chosen, 1):
            if chosen in ideals:
                assert standard_embedding(poset, point) == tuple(name in chosen for name in poset.elements)
            else:
                with pytest.raises(InputError):
                    standard_embedding(poset, point)


def test_incomparable_elements_may_both_be_under_way_but_inconsistent_ones_may_not():
    assert standard_embedding(Poset("ab"), {"a": 0.5, "b": 0.5}) == (0.5, 0.5)
    with pytest.raises(InputError, match="'a' and 'b' are inconsistent"):
        standard_embedding(Poset("ab", inconsistent=["ab"]), {"a": 0.5, "b": 0.5})


@given(chances)
def test_rerooting_moves_each_vertex_by_symmetric_difference(chance):
    poset = random_poset(chance)
    root = frozenset(random_ideal(chance, poset))
    turned = reroot(poset, root)
    assert all_ideals(turned) == {ideal ^ root for ideal in all_ideals(poset)}
    assert all(reroot_point(poset, root, ideal).keys() == ideal ^ root for ideal in all_ideals(poset))
    assert reroot(turned, root) == poset


@given(chances)
def test_a_renamed_poset_is_isomorphic_by_the_map_found(chance):
    def renamed(poset, to):
        order, clashes = ([(to[p], to[q]) for p, q in pairs] for pairs in (poset.order, poset.inconsistent))
        return Poset(sorted(to.values()), order, clashes, {to[p]: poset.weights[p] for p in to})

    poset = random_poset(chance, 12, weights=(1, 1, 1, 2))
    other = renamed(poset, dict(zip(poset.elements, chance.sample(range(99), len(poset)), strict=True)))
    assert renamed(poset, isomorphism(poset, other)) == other


@pytest.mark.parametrize(
    "other", [Poset("xyz", ["xy"]), Poset("xyz", ["xy"], ["yz"]), Poset("xyz", ["xy"], ["xz"], {"z": 2})]
)
def test_an_isomorphism_keeps_inconsistency_and_weights(other):
    assert isomorphism(Poset("abc", ["ab"], ["ac"]), other) is None
