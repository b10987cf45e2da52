"""The command line."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from benchmarks.rounds import Plan
from benchmarks.rows import (
    dashboard,
    day,
    endurance,
    idle,
    queue,
    reset,
    resting,
    round_trip,
    scraping,
    sessions,
    start,
)
from benchmarks.rows.throughput import FIX, OUCH
from benchmarks.servers.builds import compiled_build, pure_build
from benchmarks.table import Scale

_MODULES = (
    round_trip,
    resting,
    queue,
    sessions,
    endurance,
    start,
    reset,
    scraping,
    dashboard,
    idle,
    day,
)
ROWS = {row.name: row for row in (FIX, OUCH, *(module.ROW for module in _MODULES))}
_MOST_SCALE = 5


def parser() -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        "python -m benchmarks", description="Measure the venue. docs/performance.md has the method."
    )
    add = made.add_argument
    add("--compiled", type=Path, metavar="PATH", help="a compiled build's venuesim, or a wrapper")
    add("--builds", nargs="+", choices=["compiled", "pure"], help="default: all that there are")
    add("--rows", nargs="+", choices=ROWS, default=list(ROWS), help="default: all")
    add("--rounds", type=int, metavar="N", help="for every row; default: each row's own number")
    add("--scale", type=float, default=1, metavar="FACTOR", help="multiplies every size")
    add("--json", type=Path, metavar="FILE", help="also write the results, with each round's, here")
    return made


def parse(arguments: Sequence[str]) -> tuple[Plan, Path | None]:
    """The plan, and where JSON goes. Bad input exits 2, before anything slow has begun."""
    command = parser()
    options = command.parse_args(arguments)
    builds = {"pure": pure_build()}
    if options.compiled:
        if not (options.compiled.is_file() and os.access(options.compiled, os.X_OK)):
            command.error(f"--compiled: {options.compiled} is not an executable file")
        builds = {"compiled": compiled_build(options.compiled), **builds}
    wanted = options.builds or list(builds)
    if "compiled" in wanted and not options.compiled:
        command.error("--builds compiled needs --compiled")
    if options.rounds is not None and options.rounds < 1:
        command.error("--rounds must be at least 1")
    if not 0 < options.scale <= _MOST_SCALE:
        command.error(f"--scale must be above 0, and at most {_MOST_SCALE}")
    if options.json and (options.json.is_dir() or not os.access(options.json.parent, os.W_OK)):
        command.error(f"--json: cannot write {options.json}")
    rows = [row for name, row in ROWS.items() if name in options.rows]
    chosen = [build for name, build in builds.items() if name in wanted]
    return Plan(rows, chosen, Scale(options.scale), options.rounds), options.json
