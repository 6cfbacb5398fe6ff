"""A lattice protein."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise
from typing import Any

from reconfig.model.errors import InputError
from reconfig.model.shapes import Bar, Disc, Position, Shape, between
from reconfig.model.states import Point, State
from reconfig.model.system import Estimate, Estimator
from reconfig.systems.joints import Linkage, cell, joints
from reconfig.systems.tokens import token_estimator


class Chain(Linkage):
    """A self-avoiding chain in the plane, which folds by corner flips and by turns of its last link.

    A state is a word in r, u, l and d. A `sequence`, with an H or a P for each residue, colours the
    picture and marks the contacts between H residues; it does not change the moves.

    >>> Chain("HPPH").contacts(Chain().state("rul"))
    [(0, 3)]
    """

    letters = "ruld"

    def __init__(self, sequence: str | None = None) -> None:
        self.sequence = sequence.upper() if sequence else None
        if self.sequence and (strange := self.sequence.strip("HP")):
            raise InputError(f"a residue is H or P, not {strange[0]!r}", where=("sequence",))

    def state(self, value: Any) -> State:
        state = super().state(value)
        if self.sequence and len(self.sequence) != len(state):
            links = f"{len(state) - 1} links join {len(state)} residues"
            raise InputError(f"{links}, but the sequence has {len(self.sequence)}")
        return state

    def contacts(self, state: State) -> list[tuple[int, int]]:
        """The pairs of H residues that are next to each other on the grid, but not along the chain."""
        return self._contacts(joints(state))

    def _contacts(self, places: Sequence[Position]) -> list[tuple[int, int]]:
        sticky = [j for j, letter in enumerate(self.sequence or "") if letter == "H"]
        return [
            (i, j) for i, j in combinations(sticky, 2) if j > i + 1 and math.dist(places[i], places[j]) < 1.1
        ]

    def hub(self, state: State) -> State:
        """The straight chain: unfolding is far easier to find than folding."""
        return self.state(self.describe(Point(state))[:1] * (len(state) - 1))

    def estimator(self, goal: State) -> Estimator:
        # A move takes a joint one step along a diagonal.
        bounds = token_estimator(
            goal, lambda a, b: max(abs(p - q) for p, q in zip(cell(a), cell(b), strict=True))
        )

        def estimate(state: State, travelled: Mapping[str, float]) -> Estimate:
            return bounds(state, travelled)

        return estimate

    def figures(self, point: Point) -> Sequence[Shape]:
        sites = sorted(point.state, key=lambda site: int(point.state[site]))
        places = [self.position(site) for site in sites]
        for move, done in point.underway.items():
            ((label, source, target),) = move.carried
            joint, one, other = int(label), self.position(source), self.position(target)
            if joint < len(places) - 1:
                places[joint] = between(one, other, done)
            else:
                (x, y), cos, sin = places[-2], math.cos(done * math.pi / 2), math.sin(done * math.pi / 2)
                places[joint] = (
                    x + (one[0] - x) * cos + (other[0] - x) * sin,
                    y + (one[1] - y) * cos + (other[1] - y) * sin,
                )
        kinds = self.sequence or [""] * len(places)
        return [
            *(Bar(places[i], places[j], 0.08, role="dotted") for i, j in self._contacts(places)),
            *(Bar(one, other, 0.14) for one, other in pairwise(places)),
            *(Disc(at, 0.28, kinds[j] or str(j), kinds[j], sites[j]) for j, at in enumerate(places)),
        ]
