"""Everything that can go wrong, as one family of exceptions."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice

Where = tuple[str | int, ...]


class ReconfigError(Exception):
    """The base of every error that reconfig raises on purpose."""


class InputError(ReconfigError):
    """Input that is malformed, contradicts itself or is past a limit.

    `where` is the path of keys and indices to the fault within the value that was passed. A reader
    that knows the value's source turns it into a `file` and a `line`.

    >>> print(InputError("no such site", where=("moves", 2, "trace"), file="a.yaml", line=9))
    a.yaml:9: moves[2].trace: no such site
    """

    def __init__(
        self, cause: str, *, where: Where = (), file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause)
        self.cause, self.where, self.file, self.line = cause, where, file, line

    def within(self, *keys: str | int) -> "InputError":
        """The same error, seen from a value that holds the faulty one under `keys`."""
        return type(self)(self.cause, where=(*keys, *self.where), file=self.file, line=self.line)

    def __str__(self) -> str:
        source = ":".join(str(part) for part in (self.file, self.line) if part)
        path = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.where)
        return ": ".join(part for part in (source, path.removeprefix("."), self.cause) if part)


class NotLocal(InputError):
    """A system follows a rule that the supports and traces of its moves do not state."""


class Impossible(ReconfigError):
    """It is proved that no plan exists."""


class GaveUp(ReconfigError):
    """The time or the states ran out before an answer. A plan may still exist."""


class InvalidPlan(ReconfigError):
    """A plan does not replay, or claims something false."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message that offers the known name nearest to a misspelt one, if any is near.

    >>> "unknown key 'gaol'" + suggestion("gaol", ["start", "goal"])
    "unknown key 'gaol'; did you mean 'goal'?"
    """
    # Matching is quadratic in a name's length, and an error should come at once.
    by_folded = {name.casefold()[:60]: name for name in islice(known, 20_000)}
    near = get_close_matches(word.casefold()[:60], by_folded, n=1)
    return f"; did you mean {by_folded[near[0]]!r}?" if near else ""
