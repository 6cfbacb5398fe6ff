"""Holding a scenario to the limits: at a glance at its text, and then as it is parsed."""

import re
from contextlib import suppress
from typing import Any

from reconfig.formats import limits
from reconfig.formats.fields import entry
from reconfig.formats.schema.kinds import KINDS
from reconfig.formats.text import line_at
from reconfig.model.errors import InputError, Where

_NO_SPACES = dict.fromkeys(map(ord, " \t\n"))


def check_sizes(value: Any) -> None:
    """Refuse a scenario's value, or the part of it that has been read, if it is past a limit."""
    system = entry(value, "system")
    for key, limit in ("moves", limits.RULES), ("elements", limits.ELEMENTS):
        if isinstance(listed := entry(system, key), list) and len(listed) > limit.most:
            raise limit.refusal(where=("system", key))
    if isinstance(grid := entry(system, "grid"), list | str):
        rows = grid if isinstance(grid, list) else [grid.translate(_NO_SPACES)]
        limits.MAP_CELLS.check(
            sum(len(row) for row in rows if isinstance(row, str)), where=("system", "grid")
        )
    if limit_of_state := _state_limit(entry(system, "kind")):
        for end in "start", "goal":
            if len(entry(value, end) or ()) > limit_of_state.most:
                raise limit_of_state.refusal(where=(end,))


def check_text(text: str) -> None:
    """Refuse a list that is past its limit, without parsing what may be a long way up to it."""
    limits.RULES.check(len(re.findall(r"""trace["']? ?:""", text)))
    if not (system := _block(text, "", "system")):
        return
    kind = re.compile(r"^ +kind *: *[\"']?(\w+)", re.IGNORECASE | re.MULTILINE).search(text, *system.span())
    _check_block(_block(text, " +", "elements", *system.span()), limits.ELEMENTS, ("system", "elements"))
    if kind and (limit := _state_limit(kind[1])):
        for end in "start", "goal":
            _check_block(_block(text, "", end), limit, (end,))


def _state_limit(name: Any) -> limits.Limit | None:
    kind = KINDS.get(str(name).lower())
    return kind.state_limit if kind else None


def _block(text: str, indent: str, key: str, *span: int) -> re.Match[str] | None:
    """A key of block YAML, with the lines that belong to it."""
    pattern = rf"^({indent}){key} *:.*+(?:\n(?:\1[- \]}}].*+| *+(?:#.*+)?$))*+"
    return re.compile(pattern, re.IGNORECASE | re.MULTILINE).search(text, *span)


class _TooLong(Exception):
    """Ends the parsing of a block whose list is past its limit."""


def _check_block(block: re.Match[str] | None, limit: limits.Limit, where: Where) -> None:
    if not block or block[0].count("\n") + block[0].count(",") < limit.most:
        return
    from reconfig.formats import yaml_syntax

    def watch(value: Any) -> None:
        if isinstance(listed := entry(value, str(where[-1])), list | dict) and len(listed) > limit.most:
            raise _TooLong

    try:
        # A block may not make sense alone, as when it has aliases. Then the whole text will tell.
        with suppress(InputError):
            watch(yaml_syntax.parse(block[0], limits.ENTRIES, watch))
    except _TooLong:
        raise limit.refusal(where=where, line=line_at(block.string, block.start())) from None
