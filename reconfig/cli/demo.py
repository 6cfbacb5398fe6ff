"""What `make demo` runs: a comparison, and then the race, in the window or else as a film."""

import sys

from reconfig.cli.main import main
from reconfig.cli.terminal import say

SCENARIO, FILM = "warehouse", "demo.gif"
SEARCH = "--time-limit", "3"


def demo() -> int:
    from reconfig.view.controls.display import has_display

    if failed := main(["compare", SCENARIO, *SEARCH]):
        return failed
    say()
    if has_display():
        say("Opening the window. Press ? there for the keys, and O for other scenarios.")
        return main(["show", SCENARIO, *SEARCH])
    say(f"There is no display, so the race goes to {FILM}.")
    return main(["render", SCENARIO, "--compare", "-o", FILM, *SEARCH])


if __name__ == "__main__":
    sys.exit(demo())
