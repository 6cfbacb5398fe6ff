"""JSON, held to limits, with no key given twice and no number that is not finite."""

import json
import math
import re
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from reconfig.formats import limits
from reconfig.formats.text import line_at
from reconfig.model.errors import InputError, Where

_SEPARATORS = re.compile(r"[\s,:]*")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}\n'))


class NotJson(InputError):
    """Text that does not have the syntax of JSON."""


class _Fault(NamedTuple):
    """Stands in for a bad value, since the decoder does not tell its hooks where they are."""

    cause: str
    key: Where = ()


def resembles(text: str) -> bool:
    """Whether text opens as a JSON object does."""
    return re.match(r'\s*+\{\s*+"', text) is not None


def parse(text: str, entries: limits.Limit) -> Any:
    """The value of some JSON.

    >>> parse('{"a": [1,\\n NaN]}', limits.ENTRIES)
    Traceback (most recent call last):
    reconfig.model.errors.InputError: 2: a[1]: NaN is not a finite number
    """
    faults: list[_Fault] = []

    def finite(kind: type) -> Callable[[str], Any]:
        def number(word: str) -> Any:
            if len(word) < 400 and math.isfinite(float(word)):
                return kind(word)
            faults.append(_Fault(f"{word[:30]} is not a finite number"))
            return faults[-1]

        return number

    return _decoded(text, entries, faults, finite(int), finite(float))


def parse_as_text(text: str, entries: limits.Limit) -> Any:
    """The value of some JSON, with its numbers and truth values left as they were typed.

    >>> parse_as_text("[1e3, true, null]", limits.ENTRIES)
    ['1e3', 'true', None]
    """
    value = _decoded(text, entries, [], str, str)
    return _spelt_out(value) if "true" in text or "false" in text else value


def line_of(text: str, where: Where) -> int:
    """The line of the key or item at the end of a path, or of the last one on the path that exists."""
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, object_pairs_hook=len)

    def onward(offset: int) -> int:
        return _SEPARATORS.match(text, offset).end()  # type: ignore[union-attr]

    found = at = onward(0)
    for wanted in where:
        if text[at] not in "[{":
            break
        # A key that is given twice is found at its last place.
        places: dict[str | int, tuple[int, int]] = {}
        keyed, at = text[at] == "{", onward(at + 1)
        while text[at] not in "]}" and (keyed or wanted not in places):
            key, end = decoder.raw_decode(text, at) if keyed else (len(places), at)
            places[key] = at, onward(end)
            at = onward(decoder.raw_decode(text, onward(end))[1])
        spelt = wanted if wanted in places else next((k for k in places if str(k).lower() == wanted), None)
        if spelt is None:
            break
        found, at = places[spelt]
    return line_at(text, found)


def dump(value: Any, indent: str = "") -> str:
    """JSON for people to read: a short value on one line, and a long one with a line for each entry."""
    text = json.dumps(value, ensure_ascii=False)
    if len(text) > 100 and isinstance(value, dict | list | tuple):
        inner = indent + "  "
        if isinstance(value, dict):
            lines = [f"{dump(key, inner)}: {dump(item, inner)}" for key, item in value.items()]
        else:
            lines = [dump(item, inner) for item in value]
        text = f"{text[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{text[-1]}"
    return text if indent else text + "\n"


def _decoded(
    text: str,
    entries: limits.Limit,
    faults: list[_Fault],
    whole: Callable[[str], Any],
    real: Callable[[str], Any],
) -> Any:
    def mapping(pairs: list[tuple[str, Any]]) -> Any:
        if len(made := dict(pairs)) == len(pairs):
            return made
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        faults.append(_Fault(f"duplicate key {key!r}; keep one of them", (key,)))
        return faults[-1]

    if sum(map(text.count, ",[{")) > entries.most:
        raise entries.refusal()
    _check_nesting(text)
    try:
        value = json.loads(
            text, object_pairs_hook=mapping, parse_int=whole, parse_float=real, parse_constant=real
        )
    except json.JSONDecodeError as error:
        trailing = text[error.pos : error.pos + 1] in ("]", "}") and text[: error.pos].rstrip().endswith(",")
        cause = "a comma may not come last" if trailing else error.msg.lower().removesuffix(" at")
        raise NotJson(f"this is not valid JSON: {cause} at column {error.colno}", line=error.lineno) from None
    if faults and (first := _first_fault(value)):
        raise InputError(first.cause, where=first.key, line=line_of(text, first.key))
    return value


def _check_nesting(text: str) -> None:
    plain = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(plain.translate(None, _NOT_STRUCTURE).replace(b'""', b""), np.uint8)
    steps = np.zeros(256, np.int8)
    steps[list(b"[{")], steps[list(b"]}")] = 1, -1
    outside = ~np.logical_xor.accumulate(marks == ord('"'))
    # Eight bits will do: the depth passes the limit, or goes below zero and ends the JSON, before it wraps.
    deep = np.cumsum(steps[marks] * outside, dtype=np.int8) > limits.NESTING.most
    if deep.any():
        raise limits.NESTING.refusal(line=int((marks[: deep.argmax()] == ord("\n")).sum()) + 1)


def _first_fault(value: Any) -> _Fault | None:
    if isinstance(value, _Fault):
        return value
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if fault := _first_fault(item):
                return _Fault(fault.cause, (key, *fault.key))
    return None


def _spelt_out(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _spelt_out(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_spelt_out(item) for item in value]
    return str(value).lower() if isinstance(value, bool) else value
