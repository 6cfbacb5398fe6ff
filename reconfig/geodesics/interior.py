"""Networks of any size, by a primal-dual interior-point method with Mehrotra's predictor and corrector.

Every arc keeps a positive room r and a positive flow f. The method follows the path on which
r f = μ + distance² / r, as μ falls to zero. Linearised, that makes each arc a conductor, so a step solves
one weighted Laplacian for the changes in the events' times.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reconfig.geodesics.laplacians import laplacian_of
from reconfig.geodesics.network import Estimate, Network
from reconfig.model.intervals import Floats

MOST_STEPS = 100
# The relative gap along the path at which rounding outweighs what is left to gain.
EXHAUSTED = 1e-15
P = dict(pure=1, fill=1, ef=0.5, mu0=10, t0=0.01, t1=0.002, ahead=30, fr=0.99, kap=0.3, it=0)


def interior_point(network: Network, gap: float) -> Iterator[Estimate]:
    """Ever better estimates, from the first that may be within a relative gap of the least energy."""
    path = _Path(network)
    for _ in range(MOST_STEPS):
        if not path.gap > EXHAUSTED:
            break
        if path.gap < P["ahead"] * gap:
            yield path.estimate()
        path.step()
        P["it"] += 1
    yield path.estimate()


@dataclass(frozen=True)
class _Direction:
    """Changes to each arc's room and flow, as parts of their present values."""

    rooms: Floats
    flows: Floats


def _reach(changes: Floats, most: float) -> float:
    """The longest step, up to a whole one, in which nothing loses more than the part `most` of itself."""
    return most / max(-float(changes.min()), most)


class _Path:
    """The present point.

    The tightest deadline leaves no interior to start from. So the least durations are `waived` at first,
    and take hold as μ falls.
    """

    def __init__(self, network: Network) -> None:
        self.network, self.size = network, len(network.distances)
        self.laplacian = laplacian_of(network)
        self.rooms, self.waived = network.first_spans(P["kap"]), 1.0
        energies = network.distances**2 / self.rooms[: self.size]
        self.flows = P["mu0"] * energies.sum() / len(self.rooms) / self.rooms
        self.flows[: self.size] += energies / self.rooms[: self.size]
        # An arc's flow varies as its room to the power −2 for an element, and −1 for a constraint.
        self.powers = np.ones(len(self.rooms))
        self.powers[: self.size] = 2
        self._measure()

    def _measure(self) -> None:
        self.energies = self.network.distances**2 / self.rooms[: self.size]
        self.products = self.rooms * self.flows
        self.waste = float(self.products[self.size :].sum())
        self.gap = self.waste / float(self.energies.sum())

    def estimate(self) -> Estimate:
        """The present point, with each element also given the idle time before it."""
        network, size = self.network, self.size
        pairs = slice(size, -size if network.capped else None)
        idle = np.full(network.events, np.inf)
        np.minimum.at(idle, network.heads[pairs], self.rooms[pairs])
        idle[0] = idle[network.heads[:size]] = 0
        return Estimate(self.rooms[:size] + idle[network.tails[:size]], self.flows)

    def step(self) -> None:
        size = self.size
        self.laplacian.weigh(self.powers * self.flows / self.rooms)
        guess = self._direction(self._misfit(0.0), 0.0, P["t0"] * self.waste)
        left = (1 + _reach(guess.rooms, 1) * guess.rooms) * (1 + _reach(guess.flows, 1) * guess.flows)
        centring = min(float((self.products * left)[size:].sum()) / self.waste, 1.0) ** 3

        curvature = guess.rooms * guess.flows
        curvature[:size] = curvature[:size] / 2 - guess.flows[:size] ** 2 / 8
        misfit = self._misfit(centring * self.waste / (len(self.rooms) - size)) - curvature
        kept = P["ef"] * centring
        # A flow's relative error costs the certificate its square, so that must shrink along with the gap.
        direction = self._direction(misfit, kept, P["t1"] * self.waste * min(self.gap, 1.0))

        primal = min(_reach(direction.rooms, P["fr"]), _reach(direction.rooms[:size], 0.8))
        dual = min(_reach(direction.flows, P["fr"]), _reach(direction.flows[:size], 0.9))
        self.rooms = self.rooms * (1 + primal * direction.rooms)
        self.flows = self.flows * (1 + dual * direction.flows)
        self.waived *= 1 - primal * (1 - kept)
        self._measure()

    def _misfit(self, barrier: float) -> Floats:
        """By what part each room would have to grow to be on the path at μ = `barrier`, with its present flow."""
        ratios = barrier / self.products
        ratios[: self.size] = np.sqrt((self.energies + barrier) / self.products[: self.size])
        return ratios - 1

    def _direction(self, misfit: Floats, kept: float, tolerance: float) -> _Direction:
        """Newton's step to remove the misfit, conserve the flow, and keep only the part `kept` of the waiver."""
        network = self.network
        lost = (1 - kept) * self.waived * network.least / self.rooms if network.capped else 0.0
        pushed = self.flows * (1 + self.powers * (misfit + lost))
        shifts = self.laplacian.solve(network.surplus(pushed), tolerance)
        rooms = network.spans(shifts) / self.rooms - lost
        return _Direction(rooms, self.powers * (misfit - rooms))
