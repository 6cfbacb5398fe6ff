"""The standard embedding of a poset's complex in the cube [0, 1]^P, and rerooting (section 2)."""

from collections.abc import Iterable, Mapping
from typing import Any

from reconfig.complexes.posets import Poset
from reconfig.complexes.reachability import Pair
from reconfig.model.errors import InputError

Coordinates = Mapping[Any, Any] | Iterable[Any]
"""A point of a poset's complex: a consistent order ideal, or element → fraction."""


def coordinates(poset: Poset, point: Coordinates) -> dict[str, float]:
    """The non-zero coordinates of a point, given as a consistent order ideal or as element → fraction.

    In the complex, a coordinate is non-zero only if all below it are 1 and all inconsistent with it are 0.
    """
    if not isinstance(point, Mapping):
        if not isinstance(point, Iterable):
            raise InputError("a state of a poset is a list of elements, or maps elements to fractions")
        listed = list(point)
        poset.ideal(listed)
        return dict.fromkeys(map(str, listed), 1.0)
    given: dict[str, float] = {}
    for key, value in point.items():
        name = poset.element(key, (str(key),))
        if name in given:
            raise InputError(f"{name!r} is given twice", where=(name,))
        given[name] = _fraction(value, name)
    raised = {name: fraction for name, fraction in given.items() if fraction > 0}
    for name in raised:
        for low in poset.below[name]:
            if raised.get(low) != 1:
                cause = f"{name!r} cannot begin until {low!r}, which is below it, is at 1"
                raise InputError(cause, where=(name,))
        for rival in poset.rivals[name]:
            if rival in raised:
                raise InputError(f"{name!r} and {rival!r} are inconsistent, so one must be 0", where=(name,))
    return raised


def _fraction(value: Any, name: str) -> float:
    try:
        if not isinstance(value, bool) and 0 <= float(value) <= 1:
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"a fraction must be a number from 0 to 1, not {value!r}", where=(name,))


def standard_embedding(poset: Poset, point: Coordinates) -> tuple[float, ...]:
    """A point of the complex as a vector in [0, 1]^P, in the order of `poset.elements`.

    The point is a consistent order ideal, or maps elements to fractions. One outside the complex is an error.

    >>> standard_embedding(Poset("abc", ["ab"]), {"a": 1, "b": 0.25})
    (1.0, 0.25, 0.0)
    """
    raised = coordinates(poset, point)
    return tuple(raised.get(name, 0.0) for name in poset.elements)


def reroot(poset: Poset, root: Iterable[Any]) -> Poset:
    """The poset of the same complex, seen from the vertex of a consistent order ideal.

    The hyperplanes of that ideal are now crossed the other way. So their order is reversed, what was above
    one becomes inconsistent with it, and what was inconsistent with one comes to lie above it.

    >>> reroot(Poset("abc", order=["ab"], inconsistent=["ac"]), ["a"])
    Poset(['a', 'b', 'c'], order=[('a', 'c')], inconsistent=[('a', 'b')])
    """
    turned = poset.ideal(root)
    order: list[Pair] = []
    inconsistent: list[Pair] = []
    for low, high in poset.covers:
        if high in turned:
            order.append((high, low))
        else:
            (inconsistent if low in turned else order).append((low, high))
    for p, q in poset.minimal_inconsistent:
        if q in turned:
            order.append((q, p))
        else:
            (order if p in turned else inconsistent).append((p, q))
    return Poset(poset.elements, order, inconsistent, poset.weights)


def reroot_point(poset: Poset, root: Iterable[Any], point: Coordinates) -> dict[str, float]:
    """The non-zero coordinates that a point of a poset's complex has in `reroot(poset, root)`.

    >>> reroot_point(Poset("abc", order=["ab"], inconsistent=["ac"]), ["a"], {"c": 0.5})
    {'a': 1.0, 'c': 0.5}
    """
    turned, old = poset.ideal(root), coordinates(poset, point)
    new = {name: 1 - old.get(name, 0.0) if name in turned else old.get(name, 0.0) for name in poset.elements}
    return {name: fraction for name, fraction in new.items() if fraction > 0}
