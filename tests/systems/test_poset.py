import math

import pytest
from hypothesis import given

from reconfig import InputError, Poset, PosetSystem, plan, verify
from reconfig.complexes import state_complex
from tests.complexes.posets import all_ideals, journeys, posets


@given(posets)
def test_the_states_are_the_consistent_ideals(poset):
    assert set(map(frozenset, state_complex(PosetSystem(poset), []).states)) == all_ideals(poset)


@given(journeys())
def test_each_coordinate_changes_once_and_by_just_its_difference(journey):
    poset, x, y = journey
    system = PosetSystem(poset)
    found = plan(system, x, y)
    assert verify(found)
    assert (system.coordinates(found.start), system.coordinates(found.goal)) == (x, y)
    changes = {name: abs(y.get(name, 0) - x.get(name, 0)) for name in poset.elements}
    travelled = {entry.move.name: entry.to - entry.from_ for entry in found.schedule}
    assert travelled == pytest.approx({name: change for name, change in changes.items() if change})
    middle = system.coordinates(found.at(found.duration / 2))
    assert system.coordinates(system.point(middle)) == middle


def test_planning_never_asks_for_a_states_moves(monkeypatch):
    monkeypatch.setattr(PosetSystem, "moves", None)
    chain = Poset(range(1500), [(i, i + 1) for i in range(1499)])
    assert plan(PosetSystem(chain), [], chain.elements).length == pytest.approx(1500)
    assert plan(PosetSystem(Poset(range(400))), [], range(400)).length == pytest.approx(20)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("ab", "goal: a state of a poset is a list"),
        (3, "goal: a state of a poset is a list"),
        (["b"], r"goal\[0\]: not an order ideal: it holds 'b' but not 'a'"),
        (["a", "c"], r"goal\[1\]: 'a' and 'c' are inconsistent"),
        ({"a": 0.5, "b": 0.1}, "goal.b: 'b' cannot begin until 'a'"),
        ({"a": 1.5}, "goal.a: a fraction must be a number from 0 to 1"),
        ({"a": math.nan}, "goal.a: a fraction must be a number from 0 to 1"),
    ],
)
def test_a_point_outside_the_complex_is_refused_with_its_place(goal, message):
    with pytest.raises(InputError, match=message):
        plan(PosetSystem(Poset("abc", ["ab"], ["ac"])), [], goal)
