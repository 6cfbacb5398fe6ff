"""The linear system of a Newton step: a network's weighted Laplacian, with its first and last events fixed.

There are three solvers, by size. The smallest needs numpy alone, and only the largest needs numba.
"""

from typing import Protocol

import numpy as np

from reconfig.geodesics.elimination import eliminate, refine
from reconfig.geodesics.network import Network
from reconfig.geodesics.sweeps import compiled
from reconfig.model.intervals import Floats, Indices

DENSE_EVENTS = 200
DIRECT_ARCS = 1500
# Keeps a direct solver's pivots positive where rounding has swallowed the light edges of a heavy cluster.
STIFFENED = 1 + 4e-15


class Laplacian(Protocol):
    def weigh(self, weights: Floats) -> None:
        """Set each arc's weight."""

    def solve(self, loads: Floats, tolerance: float = 0.0) -> Floats:
        """The potential at each event, which may be off by an error whose energy is the tolerance."""


def laplacian_of(network: Network) -> Laplacian:
    """The quickest solver for a network, counting the time that it takes to load."""
    if network.events <= DENSE_EVENTS:
        return Dense(network)
    return Sparse(network) if len(network.tails) <= DIRECT_ARCS else Sampled(network)


def _entries(network: Network) -> tuple[Indices, Indices, Floats]:
    """The rows and columns of the four entries that each arc adds to, and a column of their four signs."""
    tails, heads = network.tails, network.heads
    signs = np.array([[STIFFENED], [STIFFENED], [-1.0], [-1.0]])
    return np.concatenate([tails, heads, tails, heads]), np.concatenate([tails, heads, heads, tails]), signs


class Dense:
    def __init__(self, network: Network) -> None:
        rows, columns, self.signs = _entries(network)
        self.size, self.places = network.events, rows * network.events + columns

    def weigh(self, weights: Floats) -> None:
        matrix = np.bincount(self.places, (self.signs * weights).ravel(), self.size**2)
        self.matrix = matrix.reshape(self.size, self.size)[1:-1, 1:-1]

    def solve(self, loads: Floats, tolerance: float = 0.0) -> Floats:
        potentials = np.zeros(self.size)
        potentials[1:-1] = np.linalg.solve(self.matrix, loads[1:-1])
        return potentials


class Sparse:
    def __init__(self, network: Network) -> None:
        from scipy.sparse import csc_array

        rows, columns, self.signs = _entries(network)
        size = network.events - 2
        self.inner = (np.minimum(rows, columns) > 0) & (np.maximum(rows, columns) <= size)
        places, self.slots = np.unique(((columns - 1) * size + rows - 1)[self.inner], return_inverse=True)
        first = np.searchsorted(places, np.arange(size + 1) * size)
        pattern = (places % size).astype(np.int32), first.astype(np.int32)
        self.matrix = csc_array((np.ones(len(places)), *pattern), shape=(size, size))

    def weigh(self, weights: Floats) -> None:
        from scipy.sparse.linalg import splu

        self.matrix.data = np.bincount(self.slots, (self.signs * weights).ravel()[self.inner])
        try:
            self.factor = splu(self.matrix, "MMD_AT_PLUS_A", 0.0, 1, 1, {"SymmetricMode": True})
        except RuntimeError as error:
            raise np.linalg.LinAlgError(error) from None

    def solve(self, loads: Floats, tolerance: float = 0.0) -> Floats:
        potentials = np.zeros(len(loads))
        potentials[1:-1] = self.factor.solve(loads[1:-1])
        return potentials


class Sampled:
    """Each solve starts from the one before it with the same weights."""

    def __init__(self, network: Network) -> None:
        size = network.events
        # Fewest arcs first, and otherwise scattered, which keeps the factor thin.
        degrees = np.bincount(network.tails, minlength=size) + np.bincount(network.heads, minlength=size)
        keys = degrees + np.random.default_rng(0).random(size)
        self.order = np.append(keys[1:-1].argsort() + 1, 0)
        self.ranks = np.full(size, size - 2)
        self.ranks[self.order] = np.arange(size - 1)
        tails, heads = self.ranks[network.tails], self.ranks[network.heads]
        # Unsigned indices spare the compiled loops a test for counting from the end.
        self.edges = np.minimum(tails, heads).astype(np.uint32), np.maximum(tails, heads).astype(np.uint32)
        self.capacity = 4 * len(tails)

    def weigh(self, weights: Floats) -> None:
        (low, high), pivots = self.edges, np.empty(len(self.order))
        while True:
            factor = [np.empty(self.capacity, kind) for kind in (np.uint32, np.uint32, float)]
            entries = compiled(eliminate)(low, high.copy(), weights.copy(), *factor, pivots)
            if entries >= 0:
                break
            self.capacity *= 2
        self.system = (low, high, weights, *(part[:entries] for part in factor), pivots)
        self.potentials = np.zeros(len(pivots))

    def solve(self, loads: Floats, tolerance: float = 0.0) -> Floats:
        compiled(refine)(*self.system, loads[self.order], self.potentials, tolerance)
        return self.potentials[self.ranks]
