"""The shortest path through a given valid cube sequence, which is a touring problem (section 6)."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from reconfig.complexes.cubes import Cube
from reconfig.geodesics.cube_paths import CubePath, through_segments
from reconfig.geodesics.cube_sequences import check_cube_sequence
from reconfig.model.errors import GaveUp
from reconfig.model.intervals import Floats, Interval

NEGLIGIBLE = 1e-9
"""A segment in which no element makes this much of its way has no length."""


def touring_problem(interval: Interval, cubes: Sequence[Cube[int]]) -> CubePath:
    """Minimise Σ ‖pᵢ − pᵢ₋₁‖, with each pᵢ on the face C(Iᵢ, Mᵢ ∩ Mᵢ₊₁) between two cubes (Proposition 6.2).

    The path has a segment in each cube, and some may have no length. It is as exact as the cone solver.

    >>> from reconfig.geodesics import extended_normal_cube_path
    >>> interval = Interval.from_pairs("abc", ["ac"])
    >>> touring_problem(interval, extended_normal_cube_path(interval)).breakpoints.round(3).tolist()
    [[0.0, 0.0, 0.0], [1.0, 0.5, 0.0], [1.0, 1.0, 1.0]]
    """
    import cvxpy as cp
    from scipy.sparse import csr_array

    check_cube_sequence(interval, cubes)
    if not cubes:
        return CubePath(interval, ())
    # The unknowns are the steps pᵢ − pᵢ₋₁. Row i holds those of Mᵢ's elements, padded to the full width.
    elements = np.full((len(cubes), max(cube.dimension for cube in cubes)), -1)
    for row, cube in zip(elements, cubes, strict=True):
        row[: cube.dimension] = sorted(cube.free)
    places = np.flatnonzero(elements >= 0)
    owners, unknowns = elements.ravel()[places], np.arange(len(places))
    distances = interval.distances / interval.distances.max()

    steps = cp.Variable(len(places))
    vectors = csr_array((distances[owners], (places, unknowns)), shape=(elements.size, len(places))) @ steps
    length = cp.sum(cp.norm(cp.reshape(vectors, elements.shape, order="C"), axis=1))
    # Each element goes from 0 to 1 within its cubes. The shortest such path never turns back, so it stays
    # in the complex with no more constraints.
    arrival = csr_array((np.ones(len(places)), (owners, unknowns))) @ steps == 1
    _solve(cp.Problem(cp.Minimize(length), [arrival]))

    parts = np.zeros(elements.shape)
    parts.flat[places] = np.maximum(steps.value, 0.0)
    rows = zip(elements.tolist(), parts.tolist(), strict=True)
    return through_segments(interval, ({q: x for q, x in zip(*row, strict=True) if q >= 0} for row in rows))


def _solve(problem: Any) -> None:
    import cvxpy as cp

    for tolerance in 1e-10, 1e-8, 1e-6:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Solution may be inaccurate")
            try:
                problem.solve(cp.CLARABEL, tol_gap_abs=tolerance, tol_gap_rel=tolerance, tol_feas=tolerance)
            except cp.SolverError:
                continue
        if problem.status in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
            return
    raise GaveUp("the cone solver failed on a touring problem; use --solver schedule")


def taut(path: CubePath) -> CubePath:
    """A touring problem's path, exact to rounding, in the smallest valid cube sequence that holds it.

    A cone solver finds breakpoints only to the square root of its accuracy, which is too rough to tell a
    short segment from none. With zero tension, an element q crosses its cubes at one speed. So the segments'
    lengths t minimise Σ d_q² / τ_q + Σ tᵢ, where τ_q sums t over q's cubes. Newton's method finds them, and a
    cube is dropped when its length reaches zero.
    """
    from scipy.sparse import csc_array

    if not path.segments:
        return path
    holds = [(q, i) for i, segment in enumerate(path.segments) for q in segment]
    incidence = csc_array((np.ones(len(holds)), tuple(np.array(holds).T)))  # element × cube
    distances, lengths = path.interval.distances / path.length, path.lengths / path.length
    kept = np.arange(len(lengths))
    for _ in range(200 + len(lengths)):
        windows = incidence @ lengths
        shortest = np.minimum.reduceat(windows[incidence.indices], incidence.indptr[:-1])
        if not (counts := lengths > NEGLIGIBLE * shortest).all():
            kept, lengths, incidence = kept[counts], lengths[counts], incidence[:, counts]
            continue
        # Zero tension: the speeds in each cube make a unit vector.
        squares = (distances / windows) ** 2
        if (abs(excess := incidence.T @ squares - 1) <= 1e-13).all():
            break
        lengths = lengths + _newton_step(incidence, 2 * squares / windows, excess, lengths)
    segments = (dict.fromkeys(path.segments[i], t) for i, t in zip(kept, lengths.tolist(), strict=True))
    return through_segments(path.interval, segments)


def _newton_step(incidence: Any, curvatures: Floats, excess: Floats, lengths: Floats) -> Floats:
    """Cut short so that no length turns negative, and no element's window changes by more than half."""
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import spsolve

    hessian = incidence.T @ diags_array(curvatures) @ incidence
    hessian.setdiag(hessian.diagonal() * (1 + 1e-13))
    step: Floats = np.atleast_1d(spsolve(hessian.tocsc(), excess))
    change = abs(incidence @ step) / (incidence @ lengths)
    return step / float(max(1.0, (-step / lengths).max(), 2 * change.max()))
