"""Better routes for a fleet, by cycles of annealing.

A round replans groups of robots among the others' fixed times, and then times the whole route again. A cycle
is a few rounds, from hot to cold. Each cycle starts from the best route, and is longer than the last.
"""

import math
from collections.abc import Iterator
from itertools import count
from random import Random
from typing import NamedTuple

import numpy as np

from reconfig.model.intervals import Indices
from reconfig.model.timings import Timing
from reconfig.planning.contest import Contest
from reconfig.planning.fleets.compiling import compiling_until
from reconfig.planning.fleets.fields import Fields
from reconfig.planning.fleets.fleet import Slide
from reconfig.planning.fleets.seasons import K, Season, for_energy, for_moves, for_steps
from reconfig.planning.fleets.strings import Terms
from reconfig.planning.fleets.timetable import Timetable, interval_of_slides

# Work is counted in the gaps that journeys expand, which take about a microsecond each.
SLICE = 30_000
TIMING_WORK = 25
"""The work of timing a route, for each of its moves."""
LEAST_ROUND = 3_000
ROUGH_GAP = 2e-3
GAIN = 5e-4
"""A smaller part of the cost is not worth waiting for."""
DEEPEST = 3.0


class Draft(NamedTuple):
    """A route that is timed roughly. The axes of `slides` are move, and source or target."""

    slides: Indices
    timing: Timing
    cost: float

    @property
    def rank(self) -> tuple[float, float, int]:
        """Among routes that miss the deadline the quicker is better."""
        return self.cost, self.timing.duration if math.isinf(self.cost) else 0.0, len(self.slides)


class Annealing:
    """Improves a route, and offers the results to a contest."""

    def __init__(self, contest: Contest, fields: Fields, slides: list[Slide], random: Random) -> None:
        self._contest, self._fleet, self._random = contest, fields.fleet, random
        self._timetable = Timetable(fields)
        self._work = self._offered_at = 0
        self._timing_seconds = math.inf
        self._best = self._timed(np.array(slides, np.int64))
        self._offered: Draft | None = None

    def run(self) -> Iterator[None]:
        """Work in slices, until the gains or the time run out. Ctrl-C loses no finished round."""
        try:
            with compiling_until(self._contest.clock):
                yield from self._cycles()
        except KeyboardInterrupt:
            self._offer()
            raise
        self._offer()

    def _cycles(self) -> Iterator[None]:
        gained_at, mark = 0, self._best.rank
        for cycle in count():
            moves = len(self._best.slides)
            # A small fleet does better by many short cycles, from different heats, than by one long one.
            work = max(min(K["w"] * moves * 2**cycle, K["cap"] * moves**2), LEAST_ROUND)
            depth, draft = self._depth(cycle), self._best
            rounds = min(2 + 2 * cycle + int(10 * (depth - 1)), K["rounds"])
            for number in range(rounds):
                season = Season(number / (rounds - 1), depth)
                self._load(draft, season)
                yield from self._replan(work)
                draft = self._harvest(draft)
                if self._is_late():
                    return
                if self._work > self._offered_at + 4 * TIMING_WORK * moves or self._is_final():
                    self._offer()
            self._offer()
            if any(new < old * (1 - GAIN) for new, old in zip(self._best.rank[:2], mark, strict=False)):
                gained_at, mark = self._work, self._best.rank
            if self._work > 3 * gained_at + self._patience():
                return
            yield

    def _depth(self, cycle: int) -> float:
        """The further a route is from the bound, the more crowded the floor, and the higher the first rent."""
        excess = self._excess()
        return min(excess if cycle < 3 else excess * self._random.uniform(1.0, 1.6), DEEPEST)

    def _excess(self) -> float:
        """The best length over the bound on it, or the like for another objective."""
        ratio = self._best.cost / max(self._contest.bound, 1e-300)
        return max(min(ratio if self._contest.objective.deadline is None else math.sqrt(ratio), DEEPEST), 1.0)

    def _patience(self) -> float:
        """The work to spend in vain, which is less for a short route, and for one that is near the bound."""
        return min(K["floor"] * min(50 * (self._excess() - 1), 1.0), 1000.0 * len(self._best.slides) ** 2)

    def _load(self, draft: Draft, season: Season) -> None:
        terms, unit = self._terms(draft, season)
        self._timetable.load(draft.slides, draft.timing.starts / unit, draft.timing.ends / unit, terms)

    def _terms(self, draft: Draft, season: Season) -> tuple[Terms, float]:
        """The terms of a round, and its unit of time."""
        objective, duration, moves = self._contest.objective, draft.timing.duration, len(draft.slides)
        if objective.measure == "moves":
            return for_moves(season, moves), duration
        if objective.measure == "steps" or math.isinf(draft.cost):
            return for_steps(
                season, duration, min(objective.deadline or self._contest.bound, duration) // 1
            ), 1.0
        unit = objective.deadline or duration
        mean = max(moves / len(self._fleet), 1.0)
        return for_energy(season, mean, 1 / unit if objective.deadline else 0.0), unit

    def _replan(self, work: int) -> Iterator[None]:
        end = self._work + work
        while self._work < end:
            self._work += self._timetable.improve(min(SLICE, end - self._work), self._random.getrandbits(31))
            if self._is_late():
                return
            yield

    def _harvest(self, before: Draft) -> Draft:
        """Time the timetable's route, and return it unless it has come to miss the deadline."""
        draft = self._timed(self._timetable.slides())
        if draft.rank < self._best.rank:
            self._best = draft
        return before if before.cost < draft.cost == math.inf else draft

    def _timed(self, slides: Indices) -> Draft:
        began = self._contest.clock.elapsed
        timing, cost = self._contest.objective.timed(interval_of_slides(slides), ROUGH_GAP)
        self._work += TIMING_WORK * len(slides)
        self._timing_seconds = min(self._timing_seconds, self._contest.clock.elapsed - began)
        return Draft(slides, timing, cost)

    def _is_late(self) -> bool:
        """Whether there is only time left to time a route, and to offer it."""
        return self._contest.clock.left <= 4 * self._timing_seconds

    def _is_final(self) -> bool:
        return self._best.cost <= self._contest.bound * (1 + 1e-6)

    def _offer(self) -> None:
        if self._best is not self._offered:
            self._offered, self._offered_at = self._best, self._work
            if self._best.cost <= self._contest.cost * (1 + ROUGH_GAP / 10):
                self._contest.offer(self._fleet.moves(self._best.slides.tolist()))
