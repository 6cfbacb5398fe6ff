"""The one way in which text comes in: any usual encoding and line ends, and errors that name the file."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reconfig.formats import limits
from reconfig.model.errors import InputError

FilePath = str | os.PathLike[str]

# The mark of UTF-32 LE begins with that of UTF-16 LE, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")


def read_text(path: FilePath, limit: limits.Limit = limits.FILE_BYTES) -> str:
    """A file's text, with `\\n` for line ends. A file that is missing, empty, binary or too large is refused."""
    with reading(path):
        text = _decoded(_content(Path(path), limit), path)
        # DOS ends a file with Ctrl-Z, and a tool that knows no marks may put a second before the first.
        text = text.lstrip("\ufeff").removesuffix("\x1a")
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if control := _CONTROL.search(text):
            cause = f"this is binary data, not text: it has the control character {control[0]!r}"
            raise InputError(cause, line=line_at(text, control.start()))
        if not text or text.isspace():
            raise InputError("the file is empty")
        return text


@contextmanager
def reading(path: FilePath) -> Iterator[None]:
    """Name a file in each `InputError` that is raised within and names none yet."""
    try:
        yield
    except InputError as error:
        error.file = error.file or os.fspath(path)
        raise


def line_at(text: str, offset: int) -> int:
    """The number of the line that holds a character, counted from 1."""
    return text.count("\n", 0, offset) + 1


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers, and without spaces at either end.

    >>> list(filled_lines("a \\n\\n b"))
    [(1, 'a'), (3, 'b')]
    """
    number, seen = 1, 0
    for line in re.finditer(r"\S.*", text):
        number += text.count("\n", seen, line.start())
        seen = line.end()
        yield number, line[0].rstrip()


def _content(path: Path, limit: limits.Limit) -> bytes:
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file")
        limit.check(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe or a device tells no size.
            data = file.read(limit.most + 1)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"the file cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > limit.most:
        raise limit.refusal()
    return data


def _decoded(data: bytes, path: FilePath) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")
