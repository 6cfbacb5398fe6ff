"""Which searches take part in a contest, and in what turns."""

import math
from collections.abc import Callable, Iterator
from itertools import chain, islice, repeat

from reconfig.complexes.state_complexes import state_complex
from reconfig.model.errors import GaveUp, Impossible
from reconfig.planning.atlas import Atlas
from reconfig.planning.classes import class_search
from reconfig.planning.contest import Contest, footprint
from reconfig.planning.detours import detour_search
from reconfig.planning.fewest import fewest_search
from reconfig.planning.greedy import greedy_search
from reconfig.planning.guides import Guide

LISTINGS = (3, 4_000), (15, 30_000), (200, 300_000)
"""After so many slices of search, a complex of up to so many states is listed, for exact tables."""

FEW_ROBOTS = 10
"""Larger fleets are past exact search."""


def first_route(contest: Contest) -> Iterator[None]:
    """Find some route, by the quickest means that the system allows."""
    if contest.system.floor is None or _is_tiny(contest):
        yield from greedy_search(contest)
        return
    from reconfig.planning.fleets.search import fleet_search

    for _ in fleet_search(contest):
        if contest.best:
            return
        yield


def best_route(contest: Contest) -> Iterator[None]:
    """Starting from some route, find better ones and raise the bound, in turns."""
    system = contest.system
    exact = not system.withholds_moves and len(contest.start.underway) <= 10
    if system.floor is not None:
        exact = exact and len(contest.start.state) <= FEW_ROBOTS and system.floor.size <= 100_000
    searches = [_proof(contest), _improvement(contest)] if exact else [_improvement(contest)]
    while searches:
        for search in searches.copy():
            if next(search, True):
                searches.remove(search)
            yield


def _improvement(contest: Contest) -> Iterator[None]:
    if contest.system.floor is None:
        if not contest.system.withholds_moves:
            yield from detour_search(contest)
        return
    if len(contest.start.state) <= FEW_ROBOTS and not contest.system.withholds_moves:
        # The fleet search takes a second to load, and longer to compile. Many small problems settle sooner.
        # A detour's slices are short, so eight of them make a turn.
        turns = chain(islice(detour_search(contest), 0, None, 8), repeat(None))
        yield from islice(turns, 300 if _is_tiny(contest) else 12)
    from reconfig.planning.fleets.search import fleet_search

    yield from fleet_search(contest)


def _proof(contest: Contest) -> Iterator[None]:
    """Search exactly: briefly by the system's own estimates, and then with tables if the states are few."""
    counted = contest.objective.measure in ("moves", "steps")
    exact = fewest_search if counted and not contest.goal.underway else class_search
    if "atlas" not in contest.shared:
        search = exact(contest, Guide(contest.system, contest.goal.state))
        for slices, states in LISTINGS:
            yield from islice(search, slices)
            if contest.settled:
                return
            if states > contest.shared.get("too few states", 0):
                yield from _survey(contest, states)
            if "atlas" in contest.shared:
                break
        else:
            yield from search
            return
    yield from exact(contest, contest.shared["atlas"])


def _survey(contest: Contest, states: int) -> Iterator[None]:
    """List the complex if it has at most so many states, and share its atlas with later contests."""
    system, goal = contest.system, contest.goal.state
    most = min(states // footprint(goal), contest.max_states)
    try:
        listed = state_complex(system, goal, max_states=most, stop=lambda: contest.clock.expired)
    except GaveUp:
        if not contest.clock.expired:
            contest.shared["too few states"] = states
        yield
        return
    if listed.is_cat0:
        contest.concede()
        yield
    atlas = Atlas(system, goal, listed)
    if (yield from atlas.survey()):
        contest.shared["atlas"] = atlas
    else:
        contest.shared["too few states"] = math.inf


def _is_tiny(contest: Contest) -> bool:
    """Whether a fleet has so few states that a plain search is quicker than loading the fleet search."""
    assert contest.system.floor
    sites = int((contest.system.floor.adjacency[0][1:] > contest.system.floor.adjacency[0][:-1]).sum())
    robots = min(len(contest.start.state), sites)
    return robots <= FEW_ROBOTS and math.perm(sites, robots) <= 200_000


def refuse_hopeless(contest: Contest, moves: Callable[[], float]) -> None:
    """Raise `Impossible` if a cheap argument, or an infinite bound on the `moves`, rules out all routes."""
    if contest.system.floor is not None:
        from reconfig.planning.fleets.feasibility import refuse_unsolvable

        refuse_unsolvable(contest.system.floor, contest.start.state, contest.goal.state)
    if math.isinf(moves()):
        raise Impossible(
            "no route leads from the start to the goal: no moves can bring its labels into place"
        )
