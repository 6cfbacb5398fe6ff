"""Work in the background, so that the window never waits."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from queue import SimpleQueue
from typing import Any, TypeVar

from reconfig.model.errors import ReconfigError

Result = TypeVar("Result")


class _Abandoned(BaseException):
    """Unwinds a task whose result nobody waits for."""


class Task:
    """Work on a thread. It touches nothing of the window's, but posts what is to be done there."""

    def __init__(self, status: str, mail: "SimpleQueue[tuple[Task, Callable[[], None]]]") -> None:
        self.status, self._mail = status, mail
        self.began = time.monotonic()
        self.promising = False
        """Whether it would have a result if it were hurried."""
        self.hurried = self.abandoned = False

    def report(self, status: str) -> None:
        if self.abandoned:
            raise _Abandoned
        self.status = status

    def post(self, action: Callable[[], None]) -> None:
        self._mail.put((self, action))


class Workshop:
    """Runs one main `task` at a time, and any side jobs. Their errors go to `complain`."""

    def __init__(self, complain: Callable[[str], None]) -> None:
        self.task: Task | None = None
        self._complain = complain
        self._mail: SimpleQueue[tuple[Task, Callable[[], None]]] = SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._results: dict[Hashable, Any] = {}

    @property
    def is_busy(self) -> bool:
        return any(thread.is_alive() for thread in self._threads)

    @property
    def has_mail(self) -> bool:
        """Whether there is something to deliver, as there is whenever a piece of work ends."""
        return not self._mail.empty()

    def start(self, status: str, work: Callable[[Task], None]) -> None:
        """Begin the main task, in place of any other."""
        self.abandon()
        self.task = self._launch(status, work)

    def abandon(self) -> None:
        if self.task:
            self.task.hurried = self.task.abandoned = True
        self.task = None

    def later(self, key: Hashable, compute: Callable[[], Result]) -> Result | None:
        """A result that is computed once for a key, and is None until then."""
        if key not in self._results:
            results = self._results
            results[key] = None
            self._launch("", lambda task: results.update({key: compute()}))
        return self._results[key]  # type: ignore[no-any-return]

    def forget(self) -> None:
        self._results = {}

    def deliver(self) -> None:
        """Do what the tasks have posted."""
        while self.has_mail:
            task, action = self._mail.get()
            if not task.abandoned:
                with self.guarded():
                    action()

    def finish(self) -> bool:
        """Wait for all the work. Says whether there was any."""
        busy = bool(self._threads)
        while self._threads:
            self._threads.pop().join()
            self.deliver()
        return busy

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Turn an error into a complaint. A user's own system may raise anything."""
        try:
            yield
        except Exception as error:
            self._complain(_told(error))

    def _launch(self, status: str, work: Callable[[Task], None]) -> Task:
        task = Task(status, self._mail)

        def run() -> None:
            try:
                work(task)
            except _Abandoned:
                pass
            except Exception as error:
                message = _told(error)
                task.post(lambda: self._complain(message))
            task.post(lambda: self.abandon() if self.task is task else None)

        thread = threading.Thread(target=run, name="reconfig", daemon=True)
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
        thread.start()
        return task


def _told(error: Exception) -> str:
    return str(error) if isinstance(error, ReconfigError) else f"{type(error).__name__}: {error}"
