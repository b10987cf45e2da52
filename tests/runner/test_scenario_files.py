"""Every shipped scenario, over its own protocols and over each newer one that can carry it."""

from collections import Counter

import pytest

from exchange.settings.config import OUCH_PROTOCOLS
from exchange.testing.scenarios.load import Run, checked_run
from exchange.testing.scenarios.play import play
from exchange.testing.scenarios.protocols import NotCarried, runs_over, with_ports_on
from tests.scenarios.catalogue import WRITTEN

MOVED = runs_over(WRITTEN, ["fix44", "fix50sp2", "ouch50"])
RUNS = {
    f"{run.document.file.stem}: {run.title}": run
    for run in (*MOVED, *WRITTEN)
    if isinstance(run, Run)
}
# `--via ouch50` leaves out a FIX scenario, even one that has an OUCH port too.
RUNS |= {
    f"{run.document.file.stem}: {run.title} with ouch50": checked_run(
        run.document, with_ports_on(run.scenario, "ouch50"), run.via
    )
    for run in WRITTEN
    if not set(run.scenario.protocols()) & set(OUCH_PROTOCOLS)
    and any(port.protocol == "ouch42" for port in run.scenario.ports.values())
}


@pytest.mark.parametrize("name", RUNS)
def test_scenario(name):
    failure = play(RUNS[name])
    if failure is not None:
        pytest.fail(failure, pytrace=False)


def test_within_a_family_only_what_ouch_50_dropped_is_not_carried():
    causes = [each.cause for each in MOVED if isinstance(each, NotCarried)]
    within = [cause for cause in causes if not cause.startswith("it is written for")]
    dropped = ("ouch50 cannot carry this trade_at_iso", "ouch50 has no Trade Now message")
    assert [cause for cause in within if not any(each in cause for each in dropped)] == []
    assert len(within) <= 8


def test_most_scenarios_run_over_each_newer_protocol():
    carried = Counter(each.via for each in MOVED if isinstance(each, Run))
    scenarios = len(MOVED) // 3
    assert carried["fix44"] == carried["fix50sp2"] > 0.95 * scenarios
    assert carried["ouch50"] > 0.95 * sum(run.via == "ouch42" for run in WRITTEN)
