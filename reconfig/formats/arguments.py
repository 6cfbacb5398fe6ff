"""Checks on what Python callers hand to a reader or a writer."""

import os

from reconfig.model.errors import InputError


def check_path(path: object) -> None:
    """Refuse anything but the name of a file."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the name of a file, not {type(path).__name__}")


def check_type(value: object, wanted: type, source: str) -> None:
    """Refuse a value of another class, and name a `source` of the right one.

    >>> check_type("plan.json", dict, "json.load")
    Traceback (most recent call last):
    reconfig.model.errors.InputError: expected a dict, as from json.load, not str
    """
    if not isinstance(value, wanted):
        raise InputError(f"expected a {wanted.__name__}, as from {source}, not {type(value).__name__}")
