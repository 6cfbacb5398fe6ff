"""The search for a fleet's route: refuse what cannot be solved, find a first route, then improve it."""

from collections.abc import Generator, Iterator
from contextlib import suppress
from random import Random

from reconfig.model.errors import GaveUp, Impossible
from reconfig.planning.contest import Contest
from reconfig.planning.fleets.configurations import ConfigurationSearch
from reconfig.planning.fleets.drafts import drafted
from reconfig.planning.fleets.feasibility import refuse
from reconfig.planning.fleets.fields import Fields
from reconfig.planning.fleets.fleet import Fleet, Slide
from reconfig.planning.fleets.shunting import Shunting


def fleet_search(contest: Contest) -> Iterator[None]:
    """Offer ever better routes for a system with a floor, starting from the contest's best if it has one."""
    if contest.best is None:
        yield from _search(contest)
    else:
        # A given route that turns rings may reach a goal that slides cannot. Then it stands.
        with suppress(Impossible, GaveUp):
            yield from _search(contest)


def _search(contest: Contest) -> Iterator[None]:
    assert contest.system.floor is not None
    fields: Fields | None = contest.shared.get("fields")
    fleet = fields.fleet if fields else Fleet(contest.system.floor, contest.start.state, contest.goal.state)
    first, random = contest.best, Random(contest.seed)
    if first is None or any(len(leg.move.trace) > 2 for leg in first.route):
        first = None
        refuse(fleet)
    if fields is None:
        fields = Fields(fleet)
        yield from fields.fill()
        contest.shared["fields"] = fields
    if first is None:
        slides = yield from _first_slides(fields, random, contest.max_states)
        first = contest.offer(fleet.moves(slides))
        yield
    draft = drafted(contest, fleet, first)
    if len(draft.slides):
        from reconfig.planning.fleets.annealing import Annealing

        yield from Annealing(contest, fields, draft, random).run()


def _first_slides(fields: Fields, random: Random, max_states: int) -> Generator[None, None, list[Slide]]:
    search, tried = ConfigurationSearch(fields.fleet, fields, random), 0
    for slides in search.run(max_states):
        if slides is None and search.stalls > tried:
            tried = search.stalls
            slides = yield from _shunted(fields.fleet, search.nearest.route(), random)
        if slides is not None:
            return slides
        yield
    raise GaveUp("no route was found among the states that may be kept; raise --max-states")


def _shunted(fleet: Fleet, begun: list[Slide], random: Random) -> Generator[None, None, list[Slide] | None]:
    """The shorter of the routes that shunting finds, from the start and from the end of a route begun."""
    routes = []
    for prefix in begun, []:
        for slides in Shunting(fleet, prefix).run(random):
            if slides is not None:
                routes.append(slides)
            yield
    return min(routes, key=len, default=None)
