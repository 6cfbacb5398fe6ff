import pytest
from hypothesis import given, settings

from reconfig import InputError, Move, Point, PosetSystem, plan
from reconfig.complexes import hyperplane_poset
from reconfig.planning.geometry import distance
from reconfig.planning.inspection import inspect, realize
from tests.complexes.posets import journeys
from tests.samples import ANSWERS, case


@settings(max_examples=20)
@given(journeys(most=8))
def test_a_poset_is_inspected_as_its_listed_complex_would_be(journey):
    poset, x, y = journey
    found = inspect(PosetSystem(poset), x, y)
    assert (found.f_vector, found.euler) == (found.complex.f_vector, 1)
    assert found.poset == hyperplane_poset(found.complex)
    assert distance(found.poset, found.start, found.goal) == pytest.approx(distance(poset, x, y))


@pytest.mark.parametrize("name", ["track", "rings-and-cart", "arm-strip-10"])
def test_the_poset_and_the_realization_keep_the_distance(name):
    system, start, goal = case(name)
    assert plan(*realize(system, start, goal)).length == pytest.approx(ANSWERS[name]["length"])
    whole = plan(system, start, goal)
    found = inspect(system, whole.at(0.3 * whole.duration), whole.at(0.85 * whole.duration))
    assert distance(found.poset, found.start, found.goal) == pytest.approx(0.55 * whole.length)


def test_a_move_under_way_towards_the_root_lowers_its_coordinate():
    system, start, _ = case("arm-strip-10")
    move: Move = system.moves(start.state)[0]
    found = inspect(system, start, Point(start.state.after(move), {move.inverse: 0.25}))
    assert list(found.goal.values()) == [0.75]


def test_the_start_stands_in_for_a_goal_out_of_reach():
    found = inspect(*case("corridor-swap"))
    assert (found.reachable, found.start, found.goal) == (False, {}, {})
    with pytest.warns(UserWarning, match="cannot be reached"):
        virus = realize(*case("corridor-swap"))
    assert virus.start == virus.goal


@pytest.mark.parametrize(("name", "message"), [("k5", r"not CAT\(0\)"), ("book", "start: .* whole states")])
def test_realize_needs_a_cat0_system_and_whole_states(name, message):
    with pytest.raises(InputError, match=message):
        realize(*case(name))
