"""Large Laplacian systems, by conjugate gradients on an approximate Cholesky factor.

Eliminating a node joins its neighbours in a clique, and that fill is what makes a direct solver slow on a
crowded floor. Here a tree is sampled in place of each clique, with the same weights in expectation, so
the graph never grows. This is the approximate Gaussian elimination of Kyng and Sachdeva. No step
subtracts one weight from another, so weights of any range keep their precision.

Nodes are numbered in the order of elimination, and the last is the ground. Edge e joins `low[e]` to
`high[e]`. The loops are written for numba.
"""

from typing import Any

import numpy as np

GOLDEN = 0.6180339887498949
MOST_ITERATIONS = 100


def eliminate(low: Any, high: Any, weights: Any, columns: Any, rows: Any, shares: Any, pivots: Any) -> int:
    """Fill in the factor and count its entries, or return −1 if they do not fit. This uses up the graph.

    Entry k says that node `columns[k]` passes the part `shares[k]` of its load on to node `rows[k]`.
    """
    nodes = len(pivots)
    # Each edge is in the linked list of whichever of its ends goes first.
    first, following = np.empty(nodes, np.int64), np.empty(len(low), np.int64)
    edge_to, star, lighter = np.empty(nodes, np.int64), np.empty(nodes, np.int64), np.empty(nodes + 1)
    for node in range(nodes):
        first[node] = edge_to[node] = -1
    for edge in range(len(low)):
        following[edge] = first[low[edge]]
        first[low[edge]] = edge
    entries, draw = 0, 0.5
    for node in range(nodes - 1):
        degree, edge = 0, first[node]
        while edge >= 0:
            if edge_to[high[edge]] < 0:
                edge_to[high[edge]] = star[degree] = edge
                degree += 1
            else:
                weights[edge_to[high[edge]]] += weights[edge]
            edge = following[edge]
        if entries + degree > len(shares):
            return -1

        stride = degree
        while stride > 1:  # Shell sort, lightest first
            stride = stride // 3 if stride > 11 else 1
            for i in range(stride, degree):
                edge, j = star[i], i
                while j >= stride and weights[star[j - stride]] > weights[edge]:
                    star[j] = star[j - stride]
                    j -= stride
                star[j] = edge
        lighter[0] = 0.0
        for i in range(degree):
            lighter[i + 1] = lighter[i] + weights[star[i]]
        total = pivots[node] = lighter[degree]

        for i in range(degree):
            edge = star[i]
            near = high[edge]
            edge_to[near] = -1
            columns[entries], rows[entries], shares[entries] = node, near, weights[edge] / total
            entries += 1
            if i == degree - 1:
                break
            # The edge is moved: from this neighbour to a heavier one, drawn in proportion to weight.
            heavier = total - lighter[i + 1]
            draw += GOLDEN - (draw + GOLDEN >= 1)
            j, last = i + 1, degree - 1
            while j < last:
                middle = (j + last + 1) // 2
                if lighter[middle] <= total - draw * heavier:
                    j = middle
                else:
                    last = middle - 1
            far = high[star[j]]
            weights[edge] *= heavier / total
            near, high[edge] = (near, far) if near < far else (far, near)
            following[edge] = first[near]
            first[near] = edge
    return entries


def refine(
    low: Any,
    high: Any,
    weights: Any,
    columns: Any,
    rows: Any,
    shares: Any,
    pivots: Any,
    residual: Any,
    potentials: Any,
    tolerance: float,
) -> None:
    """Improve the potentials until their error's energy is within the tolerance. `residual` starts as the loads."""
    nodes = len(pivots)
    step, direction, image = np.empty(nodes), np.empty(nodes), np.empty(nodes)
    for node in range(nodes):
        direction[node] = 0.0
    for edge in range(len(low)):
        current = weights[edge] * (potentials[low[edge]] - potentials[high[edge]])
        residual[low[edge]] -= current
        residual[high[edge]] += current
    previous = 1.0
    for iteration in range(MOST_ITERATIONS):
        for node in range(nodes):
            step[node] = residual[node]
        for k in range(len(shares)):
            step[rows[k]] += shares[k] * step[columns[k]]
        error = step[nodes - 1] = 0.0
        for node in range(nodes - 1):
            load = step[node]
            step[node] = load / pivots[node]
            error += load * step[node]
        if not error > (tolerance if iteration else 0.0):
            return
        for k in range(len(shares) - 1, -1, -1):
            step[columns[k]] += shares[k] * step[rows[k]]
        for node in range(nodes):
            direction[node] = step[node] + error / previous * direction[node]
            image[node] = 0.0
        curvature = 0.0
        for edge in range(len(low)):
            drop = direction[low[edge]] - direction[high[edge]]
            current = weights[edge] * drop
            image[low[edge]] += current
            image[high[edge]] -= current
            curvature += current * drop
        length, previous = error / curvature, error
        for node in range(nodes):
            potentials[node] += length * direction[node]
            residual[node] -= length * image[node]
