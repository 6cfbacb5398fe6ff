"""The time that a search may take."""

import time
from collections.abc import Callable


class Clock:
    """Says when a search must end: at its time limit, or as soon as `stop` returns true."""

    def __init__(self, limit: float, stop: Callable[[], bool] | None = None) -> None:
        self.limit = limit
        self._stop = stop
        self._began = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def left(self) -> float:
        """The seconds that remain."""
        return 0.0 if self._stop and self._stop() else max(0.0, self.limit - self.elapsed)

    @property
    def expired(self) -> bool:
        return self.left <= 0

    def halt(self) -> None:
        """End the search now, as Ctrl-C does."""
        self.limit = 0.0
