"""The geodesic across an interval, and its least-energy timing under a deadline."""

from dataclasses import replace

import numpy as np

from reconfig.geodesics.certificate import energy_bound, length_bound
from reconfig.geodesics.conic import solve_conic
from reconfig.model.errors import Impossible
from reconfig.model.intervals import Interval
from reconfig.model.timings import Certificate, Timing


def geodesic(interval: Interval, gap: float = 1e-6) -> Timing:
    """The shortest timing, in which the fastest move runs at one whole move per unit of time."""
    if not len(interval):
        return _empty(interval)
    distances = interval.distances / interval.distances.max()
    horizon = interval.heaviest_chain(distances)
    durations, through, flow = solve_conic(interval.pairs, distances, 0 * distances, horizon)
    durations /= (durations / interval.fractions).min()
    starts = interval.earliest_starts(durations)
    timing = Timing(starts, starts + durations)
    proof = Certificate(0, 0, through, interval.pairs, flow)
    length, bound = timing.length(interval.distances), length_bound(interval, proof)
    return replace(timing, certificate=replace(proof, bound=bound, gap=max(1 - bound / length, 0.0)))


def least_energy(interval: Interval, deadline: float, gap: float = 1e-6) -> Timing:
    """The timing of least energy that ends by the deadline, with no move above top speed."""
    if not len(interval):
        return _empty(interval)
    least, scale = interval.fractions, interval.distances.max()
    tightest = interval.heaviest_chain(least)
    if tightest > deadline * (1 + 1e-12):
        raise Impossible(f"the deadline {deadline:g} is too short: this route takes at least {tightest:g}")
    durations, through, flow = solve_conic(interval.pairs, interval.distances / scale, least, deadline)
    extra = np.maximum(durations - least, 0)
    for shrink in (0, *np.logspace(-13, 0, 27)):
        durations = least + np.maximum(extra * (1 - shrink) - shrink, 0)
        if interval.heaviest_chain(durations) <= deadline:
            break
    starts = interval.earliest_starts(durations)
    timing = Timing(starts, starts + durations)
    proof = Certificate(0, 0, through * scale**2, interval.pairs, flow * scale**2)
    energy, bound = timing.energy(interval.distances), energy_bound(interval, proof, deadline)
    return replace(timing, certificate=replace(proof, bound=bound, gap=max(1 - bound / energy, 0.0)))


def _empty(interval: Interval) -> Timing:
    nothing = np.zeros(0)
    return Timing(nothing, nothing, Certificate(0.0, 0.0, nothing, interval.pairs, nothing))
