"""How long `reconfig inspect` takes from its launch to its exit, and how much memory it needs."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from benchmarks.tables import header, row, seconds, verdict, verdicts_header
from benchmarks.trials import clocked


class Run(NamedTuple):
    seconds: float
    megabytes: float


def _room(width: int, height: int, particles: int) -> dict[str, Any]:
    cells = [[cell % width, cell // width] for cell in range(particles)]
    return {"system": {"kind": "particles", "grid": ["." * width] * height}, "start": cells, "goal": cells}


def _arm(links: int) -> dict[str, Any]:
    return {"system": {"kind": "arm"}, "start": "r" * links, "goal": "u" * links}


def _inspect(name: str, scenario: dict[str, Any], *options: str, expected: int = 0) -> Run:
    """Print a row."""
    with TemporaryDirectory() as folder:
        given, written = Path(folder) / "scenario.json", Path(folder) / "output.txt"
        given.write_text(json.dumps(scenario))
        command = [sys.executable, "-m", "reconfig", "inspect", str(given), "--json", *options]
        with written.open("w") as output:
            process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
            (_, status, usage), taken = clocked(lambda: os.wait4(process.pid, 0))
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != expected:
            raise RuntimeError(f"inspect ended with exit {process.returncode} on {name}")
        counts = "", "", f"exit {expected}"
        if not expected:
            found = json.loads(written.read_text())
            counts = f"{found['states']:,}", f"{sum(found['f_vector']):,}", "yes" if found["cat0"] else "no"
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3 / 1.024)
    row(name, *counts, seconds(taken), f"{megabytes:.0f}")
    return Run(taken, megabytes)


def run(data: Path | None) -> None:
    header("system", "states", "cubes", "CAT(0)", "time", "peak MB")
    small = _inspect("4 identical particles in a 4 × 4 room", _room(4, 4, 4))
    large = [
        _inspect("4 identical particles in a 7 × 6 room", _room(7, 6, 4)),
        _inspect("an arm of 17 links in the quadrant", _arm(17)),
    ]
    _inspect("an arm of 200 links, with `--max-states 5000`", _arm(200), "--max-states", "5000", expected=3)
    verdicts_header()
    verdict("1,820 states", "2 s", seconds(small.seconds), small.seconds < 2)
    taken, peak = map(max, zip(*large, strict=True))
    found = f"{seconds(taken)}, {peak:.0f} MB"
    verdict("over 100,000 states, at worst", "60 s and 1,000 MB", found, taken < 60 and peak < 1000)
