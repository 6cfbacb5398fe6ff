"""Compiling the hot loops, without letting the compiler outlast the time limit.

Numba's cache notices a change to a function's own file, but not to those of the functions that it calls.
After editing compiled code, delete this package's `__pycache__`.
"""

import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import event

from reconfig.planning.clock import Clock

Function = TypeVar("Function", bound=Callable[..., Any])

LONGEST_PASS = 1.0
"""The seconds that one pass of the compiler may take."""

wide = cast(Callable[[Any], int], np.int64)
"""Numba compiles a function again for each width of integer, and each literal, that is passed to it."""


def entry_point(function: Function, **options: bool) -> Function:
    """The function as machine code, which is kept on disk if there is anywhere to keep it.

    It may not allocate. That spares it numba's reference counts, which take a fifth of the time.
    """
    jit = partial(njit, nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False, **options)
    try:
        return cast(Function, jit(cache=True)(function))
    except RuntimeError:
        return cast(Function, jit()(function))


def compiled(function: Function) -> Function:
    """The same for a function that only machine code calls, which is quicker to compile."""
    return entry_point(function, no_cpython_wrapper=True)


class _Expired(BaseException):
    """Like KeyboardInterrupt, it passes through the compiler's own handlers."""


class _Watch(event.Listener):  # type: ignore[misc]
    def __init__(self, clock: Clock) -> None:
        self._clock, self._thread = clock, threading.get_ident()

    def on_start(self, _: object) -> None:
        if threading.get_ident() == self._thread and self._clock.left < LONGEST_PASS:
            raise _Expired

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def compiling_until(clock: Clock) -> Iterator[None]:
    """Leave the block if the compiler is about to begin a pass for which there is no time.

    The functions that are finished by then stay in the cache, so the next run goes on from there.
    """
    try:
        with event.install_listener("numba:run_pass", _Watch(clock)):
            yield
    except _Expired:
        if clock.limit - clock.elapsed < LONGEST_PASS:
            warnings.warn(
                "time ran out while the fleet's improver was being compiled, which is done once; "
                "run again, or raise --time-limit, for a better plan",
                stacklevel=3,
            )
