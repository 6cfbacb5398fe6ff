"""The schedule as one second-order cone program, solved by Clarabel."""

import numpy as np

from reconfig.model.intervals import Floats, Indices


def solve_conic(
    pairs: Indices, distances: Floats, least: Floats, horizon: float
) -> tuple[Floats, Floats, Floats]:
    """Durations, the flow through each element, and the flow along each pair."""
    import clarabel
    from scipy.sparse import csc_array

    n, m = len(distances), len(pairs)
    q, k = np.arange(n), np.arange(m)
    s, e, u, cone = q, n + q, 2 * n + q, m + 3 * n + 3 * q
    entries = [
        (k, n + pairs[:, 0], 1), (k, pairs[:, 1], -1), (m + q, s, -1), (m + n + q, e, 1),
        (m + 2 * n + q, s, 1), (m + 2 * n + q, e, -1),
        (cone, u, -1), (cone, e, -1), (cone, s, 1), (cone + 1, u, -1), (cone + 1, e, 1), (cone + 1, s, -1),
    ]  # fmt: skip
    rows, columns = (np.concatenate([entry[axis] for entry in entries]) for axis in (0, 1))
    values = np.concatenate([np.full(len(row), float(value)) for row, _, value in entries])
    right = np.zeros(m + 6 * n)
    right[m + n + q], right[m + 2 * n + q], right[cone + 2] = horizon, -least, 2 * distances
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-11 if n < 500 else 1e-9
    found = clarabel.DefaultSolver(
        csc_array((3 * n, 3 * n)),
        np.concatenate([np.zeros(2 * n), np.ones(n)]),
        csc_array((values, (rows, columns)), shape=(len(right), 3 * n)),
        right,
        [clarabel.NonnegativeConeT(m + 3 * n), *[clarabel.SecondOrderConeT(3)] * n],
        settings,
    ).solve()
    x, z = np.array(found.x), np.maximum(found.z, 0)
    return np.maximum(x[e] - x[s], 1e-12), np.bincount(pairs[:, 1], z[:m], n) + z[m + q], z[:m]
