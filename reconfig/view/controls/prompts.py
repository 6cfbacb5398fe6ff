"""The two things that are asked for in writing: a name to find, and a file to save to."""

import os
import re
from collections.abc import Callable

from reconfig.view.controls.dialogs import Prompt
from reconfig.view.playing import editing
from reconfig.view.playing.session import Session


def finding(session: Session, locate: Callable[[str], None]) -> Prompt:
    things = session.things

    def matches(text: str) -> list[str]:
        wanted = text.strip().casefold()
        found = [thing for thing in things if wanted in thing.casefold()]
        return sorted(
            found,
            key=lambda thing: (
                thing != text.strip(),
                thing.casefold() != wanted,
                not thing.casefold().startswith(wanted),
            ),
        )

    def accept(text: str) -> bool:
        for thing in matches(text)[:1]:
            session.select(thing)
            locate(thing)
            return True
        return False

    return Prompt(
        "Find by name", "", lambda text: "   ".join(matches(text)[:20]) or "Nothing has such a name.", accept
    )


def saving(session: Session) -> Prompt:
    """A file that is there already is replaced only on a second Enter."""
    assert session.problem
    warned = None

    def remark(text: str) -> str:
        if text.strip() == warned:
            return "That file exists. Press Enter again to replace it."
        return "YAML, or JSON if the name ends in .json. Enter saves, and Esc does not."

    def accept(text: str) -> bool:
        nonlocal warned
        path = os.path.expanduser(text)  # noqa: PTH111 (Path's raises for an unknown user)
        if os.path.lexists(path) and text != warned:
            warned = text
            return False
        editing.save(session, path)
        return True

    stem = re.sub(r"\W+", "-", session.problem.scenario.name.lower()).strip("-")[:60] or "scenario"
    return Prompt("Save as a scenario", f"{stem}-edited.yaml", remark, accept)
