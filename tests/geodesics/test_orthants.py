import networkx as nx
import pytest
from hypothesis import given

from reconfig import InputError, PosetSystem, plan
from reconfig.geodesics import OrthantSpace
from tests.complexes.posets import chances


@given(chances)
def test_geodesics_are_those_of_the_truncated_space_scaled_up(chance):
    faces = sorted(map(sorted, nx.find_cliques(nx.gnp_random_graph(9, 0.6, seed=chance))))
    space = OrthantSpace(faces)
    system = PosetSystem(space.truncated())
    x, y = (
        {str(name): chance.choice([0, 1, 5, 9]) * chance.random() for name in chance.choice(faces)}
        for _ in "xy"
    )
    found = plan(system, *({name: value / 10 for name, value in end.items()} for end in (x, y)))
    assert space.distance(x, y) == pytest.approx(10 * found.length)
    for fraction in 0, chance.random(), 1:
        wanted = system.coordinates(found.at(fraction * found.duration))
        point = space.point_along(x, y, fraction)
        assert all(abs(point.get(name, 0) - 10 * wanted.get(name, 0)) < 1e-4 for name in space.coordinates)


def test_a_hollow_triangle_is_no_cat0_orthant_space():
    with pytest.raises(InputError, match=r"not flag.*\['a', 'b', 'c'\]"):
        OrthantSpace(["ab", "bc", "ca"])


@pytest.mark.parametrize(
    ("y", "message"),
    [
        ({"a": 1, "c": 1}, "y: 'a' and 'c' share no orthant"),
        ({"a": -1}, "y.a: a coordinate is a finite number"),
        ({"z": 1}, "'z' is not a coordinate"),
        (["a"], "maps coordinates to numbers"),
    ],
)
def test_a_point_outside_the_space_is_refused(y, message):
    with pytest.raises(InputError, match=message):
        OrthantSpace(["ab", "bc"]).distance({}, y)
