"""How long a command takes from its launch to its exit."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.instances import CROWDED, write_fleet
from benchmarks.tables import header, row, seconds, verdict, verdicts_header

# Each command, and the seconds that it may take. These scenarios need no search for a route.
TARGETS = {"--help": 0.2, "plan beads": 1.0, "plan arm": 1.0}


def _launch(cache: str, *words: object) -> float:
    command, began = [sys.executable, "-m", "reconfig", *map(str, words)], time.perf_counter()
    subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True, capture_output=True)
    return time.perf_counter() - began


def run(data: Path | None) -> None:
    header("`reconfig plan MAP --paths FILE`", "first run, with nothing compiled", "second run")
    for moves in 1_000, 10_000, 100_000:
        with tempfile.TemporaryDirectory() as folder:
            floor, paths = write_fleet(Path(folder), moves, CROWDED)
            times = [_launch(folder, "plan", floor, "--paths", paths) for _ in range(2)]
        row(f"crowded fleet, {moves:,} moves", *map(seconds, times))
    verdicts_header()
    for words, target in TARGETS.items():
        with tempfile.TemporaryDirectory() as cache:
            taken = median(_launch(cache, *words.split()) for _ in range(5))
        verdict(f"`reconfig {words}`, median of 5", seconds(target), seconds(taken), taken <= target)
