"""Seeded random intervals of awkward shapes, weights and fractions."""

import numpy as np

from reconfig.model.intervals import Interval


def _scattered(chance, size, reach, count):
    above = chance.integers(size, size=count * size)
    return np.column_stack([above - chance.integers(1, reach + 1, len(above)), above])


def _grid(chance, size):
    each, side = np.arange(size), max(round(size**0.5), 2)
    return np.vstack(
        [np.column_stack([each - side, each]), np.column_stack([each - 1, each])[each % side > 0]]
    )


def _two_levels(chance, size):
    """Nested ranges that cross, as the splits of two trees do."""
    half = size // 2
    widths = chance.random(size) ** 3
    lefts = chance.random(size) * (1 - widths)
    rights = lefts + widths
    meet = (lefts[:half, None] < rights[half:]) & (lefts[half:] < rights[:half, None])
    return np.argwhere(meet) + np.array([0, half])


def _strands(chance, size):
    """Side by side chains with a few pairs between them, as in a sparse fleet."""
    each = np.arange(size)
    return np.vstack(
        [np.column_stack([each - chance.integers(2, 9), each]), _scattered(chance, size, 20, 1)[::5]]
    )


SHAPES = {
    "antichain": lambda chance, size: np.zeros((0, 2), np.int64),
    "chain": lambda chance, size: np.column_stack([np.arange(size) - 1, np.arange(size)]),
    "narrow": lambda chance, size: _scattered(chance, size, 8, 2),
    "wide": lambda chance, size: _scattered(chance, size, size // 2 + 1, 2),
    "grid": _grid,
    "two levels": _two_levels,
    "strands": _strands,
}

WEIGHTS = {
    "equal": lambda chance, size: np.ones(size),
    "tied": lambda chance, size: chance.integers(1, 4, size).astype(float),
    "six orders": lambda chance, size: 10 ** chance.uniform(-3, 3, size),
    "two scales": lambda chance, size: np.where(chance.random(size) < 0.1, 1e6, 1.0),
    "twelve orders": lambda chance, size: 10 ** chance.uniform(-6, 6, size),
    "every order": lambda chance, size: 10 ** chance.uniform(-50, 50, size),
}


def random_interval(seed, size, shape, weights="equal", partial=0.0):
    """About the part `partial` of its elements are fractions of a move, down to 1e-12."""
    chance = np.random.default_rng(seed)
    pairs = SHAPES[shape](chance, size)
    pairs = np.unique(pairs[pairs[:, 0] >= 0][:, ::-1], axis=0)[:, ::-1]
    fractions = np.where(chance.random(size) < partial, 10 ** chance.uniform(-12, 0, size), 1.0)
    return Interval(("",) * size, pairs.copy(), WEIGHTS[weights](chance, size), fractions)
