"""The scenarios that the project ships, by name."""

from collections import defaultdict

from exchange.testing.scenarios.load import Run, load_runs
from tests.support.paths import ROOT

WRITTEN = load_runs([ROOT / "scenarios"])


def _runs_by_name() -> dict[str, list[Run]]:
    runs = defaultdict(list)
    for run in WRITTEN:
        runs[run.scenario.name].append(run)
    return dict(runs)


# One run for each protocol in the scenario's `via`.
RUNS = _runs_by_name()
EQUITY = {
    name: runs for name, runs in RUNS.items() if runs[0].scenario.rulebook in ("nasdaq", "bx")
}
OPTIONS = {name: runs for name, runs in RUNS.items() if name not in EQUITY}
