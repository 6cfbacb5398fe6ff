import pytest
from hypothesis import assume, given, settings

from reconfig import GaveUp, InputError, Poset, PosetSystem, plan
from reconfig.complexes import reroot, reroot_point
from reconfig.planning.geometry import distance, point_along
from tests.complexes.posets import chances, journeys, random_ideal, random_point
from tests.samples import case, problems


@given(journeys(), chances)
def test_distances_are_unchanged_by_rerooting(journey, chance):
    poset, x, y = journey
    root = random_ideal(chance, poset)
    moved = (reroot_point(poset, root, point) for point in (x, y))
    assert distance(reroot(poset, root), *moved) == pytest.approx(distance(poset, x, y), rel=1e-9)


@given(journeys(), chances)
def test_a_point_along_a_geodesic_divides_it_and_triangles_are_thin(journey, chance):
    poset, x, y = journey
    t, z = chance.random(), random_point(chance, poset)
    point, whole = point_along(poset, x, y, t), distance(poset, x, y)
    assert distance(poset, x, point) == pytest.approx(t * whole, abs=1e-6)
    assert distance(poset, point, y) == pytest.approx((1 - t) * whole, abs=1e-6)
    stewart = (1 - t) * distance(poset, z, x) ** 2 + t * distance(poset, z, y) ** 2 - t * (1 - t) * whole**2
    assert distance(poset, z, point) ** 2 <= stewart + 1e-6


@settings(max_examples=25)
@given(problems(weights=(1, 2)), chances)
def test_replanning_from_a_point_of_a_global_optimum_gives_the_rest_of_its_length(problem, chance):
    system, start, goal = problem
    found, t = plan(system, start, goal), chance.random()
    assume(found.optimal == "global")
    rest = plan(system, found.at(t * found.duration), goal)
    assert rest.length == pytest.approx((1 - t) * found.length, abs=1e-6)


def test_an_unproved_length_is_not_given_as_the_distance():
    with pytest.raises(GaveUp, match="the distance lies between"):
        distance(*case("detour-steps"), stop=iter([False, *[True] * 10_000]).__next__)


@pytest.mark.parametrize("fraction", [-0.1, 1.1, float("nan"), "half"])
def test_a_fraction_lies_between_the_ends(fraction):
    with pytest.raises(InputError, match="from 0 to 1"):
        point_along(PosetSystem(Poset("a")), [], ["a"], fraction)
