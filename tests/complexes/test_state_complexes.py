from collections import Counter
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import pytest
from hypothesis import given, settings

from reconfig import GaveUp, InputError, Move, NotLocal, Particles, Poset, Rules, State
from reconfig.complexes import (
    cat0_witness,
    consistent_ideals,
    hyperplane_poset,
    hyperplanes,
    isomorphism,
    links,
    listing,
    poset_f_vector,
    satisfies_link_condition,
    state_complex,
    virus_system,
    witnesses,
)
from reconfig.complexes.routes import reduced
from reconfig.model.routes import Leg
from tests.complexes.posets import all_ideals, posets
from tests.samples import ANSWERS, case, problems


def assert_witnessed(complex_):
    witness, root = cat0_witness(complex_), complex_.states[0]
    assert isinstance(witness, Poset) == complex_.is_cat0
    if complex_.is_cat0:
        assert poset_f_vector(witness) == complex_.f_vector
        ideals = [frozenset(witness.coordinates(state)) for state in complex_.states]
        assert Counter(ideals) == Counter(consistent_ideals(witness))
        assert all(
            [witness.moves[name] for name in ideals[j] ^ ideals[i]] == [move]
            for i, j, move in complex_.edges()
        )
        assert len(hyperplanes(complex_)) == len(witness)
        return
    state = root
    for move in witness:
        assert move in complex_.system.moves(state)
        state = state.after(move)
    assert state == root
    assert reduced(map(Leg, witness))


@pytest.mark.parametrize("name", [name for name, answer in ANSWERS.items() if "f_vector" in answer])
def test_the_known_cases_have_their_cubes_and_a_witness(name):
    complex_ = state_complex(*case(name)[:2])
    assert (list(complex_.f_vector), complex_.is_cat0) == (ANSWERS[name]["f_vector"], ANSWERS[name]["cat0"])
    assert_witnessed(complex_)


@settings(max_examples=120)
@given(problems(weights=(1, 2), ends=1))
def test_any_small_system_has_a_witness_that_holds(problem):
    assert_witnessed(state_complex(*problem))


@settings(max_examples=20)
@given(problems(ends=1))
def test_each_cube_is_listed_once_and_shows_in_the_links_of_its_corners(problem):
    system, root = problem
    complex_ = state_complex(system, root)
    cubes = list(complex_.cubes())
    assert Counter(cube.dimension for cube in cubes) == dict(enumerate(complex_.f_vector))
    found = links(cubes)
    for state in complex_.states:
        steps = (step for size in (1, 2, 3) for step in combinations(system.moves(state), size))
        commuting = {
            frozenset(step) for step in steps if all(a.commutes(b) for a, b in combinations(step, 2))
        }
        assert set(complex_.link(state)) == found[state] - {frozenset()} == commuting
    corners = {frozenset(cube.corners()) for cube in cubes}
    assert all(frozenset(face.corners()) in corners for cube in cubes for face in cube.faces())
    assert satisfies_link_condition(cubes)


@given(posets)
def test_a_poset_comes_back_from_its_virus_system(poset):
    complex_ = state_complex(virus_system(poset), {})
    assert set(map(frozenset, complex_.states)) == all_ideals(poset)
    assert isomorphism(hyperplane_poset(complex_), poset) is not None


def test_two_particles_on_k5_make_a_closed_surface():
    complex_ = state_complex(Particles(nx.complete_graph(5)), {"A": 0, "B": 1})
    assert complex_.euler_characteristic == -10
    for state in complex_.states:
        circle = nx.Graph([tuple(simplex) for simplex in complex_.link(state) if len(simplex) == 2])
        assert nx.is_isomorphic(circle, nx.cycle_graph(6))


def test_a_torus_has_a_hyperplane_for_each_edge_of_its_two_circles():
    floor = nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(4))
    torus = state_complex(Particles(floor), {"A": 0, "B": 3})
    assert Counter(len(plane.edges) for plane in hyperplanes(torus)) == {4: 3, 3: 4}
    assert all(
        torus.states[i].after(move) == torus.states[j] for move, edges in hyperplanes(torus) for i, j in edges
    )
    assert nx.is_isomorphic(nx.Graph(torus.skeleton()), nx.grid_2d_graph(3, 4, periodic=True))


def test_moves_that_differ_only_in_support_are_two_edges_around_a_hole():
    moves = [Move({"lamp": ("off", "on")}, {site: "empty"}) for site in "ab"]
    complex_ = state_complex(Rules(moves), {"lamp": "off"})
    assert complex_.skeleton().number_of_edges() == len(cat0_witness(complex_)) == 2
    with pytest.raises(InputError, match=r"not CAT\(0\)"):
        hyperplane_poset(complex_)


def test_hyperplanes_of_one_name_are_numbered_apart():
    moves = [Move({site: ("empty", "on")}, name=name) for site, name in enumerate(["x", "x #1", "x"])]
    assert hyperplane_poset(state_complex(Rules(moves), {})).elements == ("x #2", "x #1", "x #3")


def test_listing_gives_up_just_past_the_most_states_or_when_told():
    problem = Particles(["....."]), {"A": (0, 0)}
    assert len(state_complex(*problem, max_states=5).states) == 5
    with pytest.raises(GaveUp, match="more than 4 states; raise --max-states"):
        state_complex(*problem, max_states=4)
    with pytest.raises(GaveUp, match="stopped"):
        state_complex(*problem, stop=lambda: True)


def test_memory_is_bounded_where_states_are_few_but_costly(monkeypatch):
    star = Particles(nx.star_graph(20)), {"A": 0}
    monkeypatch.setattr(witnesses, "MAX_STATES", 1)
    with pytest.raises(GaveUp, match="inconsistent pairs; raise --max-states"):
        cat0_witness(state_complex(*star, max_states=100))
    monkeypatch.setattr(listing, "MAX_STATES", 1)
    with pytest.raises(GaveUp, match="that a listing may take"):
        state_complex(*star, max_states=30)


SWITCHES = [Move({site: ("empty", "on")}) for site in "ab"]


@pytest.mark.parametrize(
    ("moves", "message"),
    [
        (lambda state: [m.inverse for m in SWITCHES if m.inverse.fits(state)] or SWITCHES, "missing corner"),
        (lambda state: [m for m in SWITCHES if m.fits(state)], "not its inverse"),
        (lambda state: SWITCHES, "does not fit"),
        (lambda state: ["left"], "Move objects"),
    ],
)
def test_a_hidden_rule_is_reported(moves, message):
    with pytest.raises(NotLocal, match=message):
        state_complex(SimpleNamespace(moves=moves), State())
