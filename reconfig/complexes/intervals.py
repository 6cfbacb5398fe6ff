"""The interval between two points of a poset's complex, which holds their geodesic (sections 3.1 and 4)."""

import numpy as np

from reconfig.complexes.coordinates import Coordinates, coordinates
from reconfig.complexes.posets import Poset
from reconfig.model.intervals import Interval

__all__ = ["Interval", "interval_between"]


def interval_between(poset: Poset, x: Coordinates, y: Coordinates) -> Interval:
    """The poset Q of the elements at which two points differ. By Lemma 4.1 their geodesic stays in X_Q.

    Elements that rise keep their order, those that fall reverse it, and one that falls is below one that
    rises if they are inconsistent. An element's `fraction` is how much of it lies between the points.

    >>> between = interval_between(Poset("abc", ["ab"], ["ac"]), ["a", "b"], {"c": 0.5})
    >>> between.names, between.pairs.tolist(), between.fractions.tolist()
    (('b', 'a', 'c'), [[0, 1], [1, 2]], [1.0, 1.0, 0.5])
    """
    start, goal = coordinates(poset, x), coordinates(poset, y)
    change = {name: goal.get(name, 0.0) - start.get(name, 0.0) for name in poset.extension}
    falling = [name for name in reversed(change) if change[name] < 0]
    names = (*falling, *(name for name in change if change[name] > 0))
    number = {name: q for q, name in enumerate(names)}
    pairs = [
        (number[earlier], q)
        for q, name in enumerate(names)
        for earlier in (poset.above[name] if change[name] < 0 else (*poset.below[name], *poset.rivals[name]))
        if earlier in number
    ]
    weights, fractions = [poset.weights[name] for name in names], [abs(change[name]) for name in names]
    return Interval(names, np.array(pairs, np.int64).reshape(-1, 2), np.array(weights), np.array(fractions))
