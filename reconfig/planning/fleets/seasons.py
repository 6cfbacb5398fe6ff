"""The terms of each round of annealing, for each objective.

What is annealed is chiefly the rent. While it is high, moves are brief and robots slip past each other, so
the paths straighten. As it falls, the cost of a journey becomes its true energy.
"""

import math
from typing import NamedTuple

from reconfig.planning.fleets.strings import Terms

BRIEFEST = 1e-9
"""No move takes less than this part of the horizon, so that rounding keeps the moves in order."""
K = dict(
    h=2.0,
    g=6,
    greed=0.03,
    greed1=0.003,
    s1=4.0,
    p=3.0,
    fine=3.0,
    cut=0.9,
    lh=4.0,
    lg=8,
    mh=0.3,
    mg=4,
    rounds=12,
    w=4,
    wp=2,
    cap=2,
    floor=6e6,
    tw=200,
    small=300,
    deep=1.6,
    s0=1,
    sp=1,
)


class Season(NamedTuple):
    """Where a round lies in its cycle: `cooled` rises to 1, from a rent that is the higher for more `depth`."""

    cooled: float
    depth: float


def for_energy(season: Season, horizon: float, mean_moves: float, quickest: float) -> Terms:
    """Terms for the length or the energy."""
    cooled, pace = season.cooled, horizon / mean_moves
    first, last = K["s0"] * season.depth ** -K["p"], K["s1"] / season.depth ** K["sp"]
    quickest = max(quickest, BRIEFEST * horizon)
    slowest = max(pace * first ** (1 - cooled) * last**cooled, quickest)
    taken = min(pace, slowest)
    heat = K["h"] * (1 - cooled) * (1 / taken + taken / slowest**2)
    return Terms(horizon, quickest, slowest, 0.0, heat, K["greed"] * (1 - cooled) + K["greed1"], K["g"])


def for_moves(season: Season, horizon: float) -> Terms:
    """Terms under which every move is brief, and so costs the same, for a route of one move at a time."""
    brief = 0.01
    heat = (K["mh"] * (1 - season.cooled) + 1e-3) * 4 / brief
    return Terms(horizon, min(BRIEFEST * horizon, brief / 2), brief, 0.0, heat, 1e-3, K["mg"])


def for_steps(season: Season, steps: float, enough: float) -> Terms:
    """Terms for moves in lockstep, with a horizon that some robots miss."""
    horizon = max(math.floor(K["cut"] * steps), math.floor(min(enough, steps - 1)), 1)
    return Terms(float(horizon), 1.0, 1.0, K["fine"], K["lh"] * (1.1 - season.cooled), 0.02, K["lg"])
