"""The search for a fleet's route: refuse what cannot be solved, find a first route, then improve it."""

from collections.abc import Iterator
from random import Random

from reconfig.model.errors import GaveUp
from reconfig.planning.contest import Contest
from reconfig.planning.fleets.configurations import ConfigurationSearch
from reconfig.planning.fleets.feasibility import refuse
from reconfig.planning.fleets.fields import Fields
from reconfig.planning.fleets.fleet import Fleet


def fleet_search(contest: Contest) -> Iterator[None]:
    """Offer ever better routes for a system that has a floor."""
    assert contest.system.floor is not None
    if contest.best:
        return
    fleet = Fleet(contest.system.floor, contest.start.state, contest.goal.state)
    refuse(fleet)
    fields = Fields(fleet)
    yield from fields.fill()
    for slides in ConfigurationSearch(fleet, fields, Random(contest.seed)).run(contest.max_states):
        if slides is not None:
            contest.offer(fleet.moves(slides))
        yield
    if not contest.best:
        raise GaveUp("no route was found; raise --max-states")
