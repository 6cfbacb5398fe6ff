"""One planning problem with its options, on which one or several objectives are pursued."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from reconfig.model.errors import GaveUp, Impossible, InvalidPlan
from reconfig.model.moves import Move
from reconfig.model.plans import Plan
from reconfig.model.routes import Route, route_between
from reconfig.model.states import Point
from reconfig.model.system import System
from reconfig.planning.assembly import assembled
from reconfig.planning.bounds import Bounds, opening_bound
from reconfig.planning.clock import Clock
from reconfig.planning.contest import Contest
from reconfig.planning.objectives import Objective
from reconfig.planning.replay import checked_route, not_local, replay
from reconfig.planning.search import best_route, first_route, refuse_hopeless

SECONDS_A_MOVE = 5e-5
"""About how long a large route takes to time."""


class Progress(NamedTuple):
    """A report on work under way.

    `cost` is the best plan's so far, infinite while there is none, and `bound` is the best lower bound.
    `plan`, if not None, builds that plan; its certificate may be looser than the final one.
    """

    stage: str
    elapsed: float
    cost: float = math.inf
    bound: float = 0.0
    plan: Callable[[], Plan] | None = None


@dataclass
class Job:
    system: System
    start: Point
    goal: Point
    given: Sequence[Move] | None
    reroute: bool
    clock: Clock
    seed: int
    max_states: int
    gap: float
    solver: str
    progress: Callable[[Progress], None] | None
    routes: list[Route] = field(default_factory=list)
    """The routes that have won a contest so far. Each later contest starts from them."""
    _shared: dict[str, Any] = field(default_factory=dict)
    _reported: float = 0.0

    @property
    def free(self) -> bool:
        """Whether a search could change the plan."""
        return (self.given is None or self.reroute) and not self.system.cat0

    @cached_property
    def bounds(self) -> Bounds:
        return opening_bound(self.system, self.start, self.goal)

    def contest(self, objective: Objective, share: float = 1.0, enough: float = -math.inf) -> Contest:
        """Pursue an objective for a share of the time that is left, or until a route's cost is low enough."""
        self.routes = self.routes or [self._first_route()]
        clock = Clock(self.clock.left * share, lambda: self.clock.expired)
        contest = self._contest(objective, clock)
        self._report("timing the route")
        if not self.system.cat0:
            contest.raise_bound(self.bounds.on(objective))
        self.enter(contest)
        if self.system.cat0:
            contest.concede()
        if self.free:
            self._run(best_route(contest), contest, lambda: contest.settled or contest.cost <= enough)
        assert contest.best
        if contest.best.route not in self.routes:
            self.routes.append(contest.best.route)
        return contest

    def enter(self, contest: Contest) -> None:
        """Offer a contest the routes that are known."""
        # Many routes tie on steps, and the one of fewest moves makes the fairest rival.
        ties = contest.objective.measure == "steps"
        for route in self.routes:
            if contest.best is None or (route is not contest.best.route and (ties or not contest.settled)):
                # A user's route is timed in full at once, so that only a truly better one can displace it.
                # So is one that no search will have time to better, since it would be timed twice.
                hurried = contest.clock.left < len(route) * SECONDS_A_MOVE
                final = self.given is not None or not self.free or hurried
                contest.offer_route(route, self.gap if final else 1e-4)

    def plan(self, contest: Contest) -> Plan:
        """The winner of a contest, timed in full and replayed against the system."""
        best, objective = contest.best, contest.objective
        assert best
        if math.isinf(best.cost):
            raise self._too_late(contest)
        if self.solver == "touring" and objective.measure == "length":
            from reconfig.geodesics.touring import toured

            self._report("touring")
            best = replace(best, timing=toured(best.interval, self.gap))
        elif best.timing.certificate and best.timing.certificate.gap > self.gap / 2 and self.free:
            self._report("timing the route")
            best = replace(best, timing=objective.timed(best.interval, self.gap)[0])
        plan = assembled(self.system, self.start, self.goal, objective, best, contest.bound)
        try:
            replay(self.system, self.start, plan.schedule, self.goal)
        except InvalidPlan as error:
            if self.system.local:
                raise
            # The system offered each of these moves, and only their order has changed.
            raise not_local(
                f"it refuses its own moves in an order that their supports allow ({error})"
            ) from None
        return plan

    def _first_route(self) -> Route:
        system, start, goal = self.system, self.start, self.goal
        moves = system.route(start.state, goal.state) if self.given is None else self.given
        if moves is not None:
            if self.given is not None or not system.local:
                moves = checked_route(system, start.state, moves, goal.state)
            return route_between(start, moves, goal)
        contest = self._contest(Objective("moves"), self.clock, quiet=True)
        refuse_hopeless(contest, lambda: self.bounds.moves)
        self._run(first_route(contest), contest, lambda: False)
        if contest.best is None:
            raise GaveUp(f"no route was found in {self.clock.elapsed:.3g} s; raise --time-limit")
        return contest.best.route

    def _contest(self, objective: Objective, clock: Clock, quiet: bool = False) -> Contest:
        ends = self.system, self.start, self.goal
        contest = Contest(*ends, objective, clock, self.seed, self.max_states, self._shared)
        return contest if quiet or not self.free else replace(contest, changed=self._announce)

    def _run(self, search: Iterator[None], contest: Contest, done: Callable[[], bool]) -> None:
        """Let a search work while the clock allows. Ctrl-C ends all searches, and keeps their finds."""
        try:
            # The first route gets one slice even with no time left, which is all that a small system needs.
            while not (done() or (contest.best and contest.clock.expired)) and next(search, True) is None:
                if contest.clock.expired:
                    break
                if self.clock.elapsed > self._reported + 0.1:
                    self._announce(contest)
        except KeyboardInterrupt:
            if contest.best is None:
                raise
            self.clock.halt()
        except GaveUp:
            if contest.best is None:
                raise

    def _announce(self, contest: Contest) -> None:
        self._reported = self.clock.elapsed
        if not self.routes or contest.best is None or math.isinf(contest.cost):
            self._report("looking for a route")
        elif self.progress:
            ends = self.system, self.start, self.goal
            so_far = partial(assembled, *ends, contest.objective, contest.best, contest.bound)
            stage = f"improving the {contest.objective.measure}"
            self.progress(Progress(stage, self.clock.elapsed, contest.cost, contest.bound, so_far))

    def _report(self, stage: str) -> None:
        if self.progress:
            self.progress(Progress(stage, self.clock.elapsed))

    def _too_late(self, contest: Contest) -> Exception:
        assert contest.best
        interval, deadline = contest.best.interval, contest.objective.deadline
        needed = f"{interval.heaviest_chain(interval.fractions):.9g}"
        if not self.free:
            return Impossible(
                f"the deadline {deadline:.9g} is too short: this route takes {needed} at top speed"
            )
        quickest = f"the quickest route found takes {needed}"
        if math.isinf(contest.bound):
            return Impossible(f"the deadline {deadline:.9g} is too short for any route; {quickest}")
        return GaveUp(
            f"no route was found that meets the deadline; {quickest}. Raise --time-limit or --deadline"
        )
