import gc
import os
from contextlib import ExitStack
from itertools import count
from unittest.mock import patch

import hypothesis
import pytest

from exchange.server.background import BackgroundServer
from exchange.settings.load import load_config
from tests.support.venue import STANDARD, Venue

# Tests spend nearly half their time waiting: for heartbeats, timeouts and other engines' threads.
_SPARE_WORKERS = 2
# At Python's 700, the cycle collector takes about a tenth of the tests' processor time.
_NEW_OBJECTS_PER_COLLECTION = 20_000

# With more workers than cores, how long an example takes says little about the code.
hypothesis.settings.register_profile(
    "shared cores",
    hypothesis.settings(),
    deadline=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("shared cores")


@pytest.hookimpl(wrapper=True, optionalhook=True)
def pytest_xdist_auto_num_workers():
    return (yield) + _SPARE_WORKERS


def pytest_sessionstart():
    gc.set_threshold(_NEW_OBJECTS_PER_COLLECTION)


def pytest_collection_finish():
    """All of it stays to the end, and walking it would stop a test's venue for a second or more."""
    gc.freeze()


@pytest.fixture(autouse=True, scope="session")
def turns_end_by_work_alone():
    """In this process. Otherwise a busy machine would split a batch that a test takes for one."""
    with patch("exchange.ports.turn.monotonic_ns", lambda: 0):
        yield


@pytest.fixture
def start_venue(tmp_path):
    """Starts the standard configuration with `more` added, or `config` in its place."""
    numbers = count()
    with ExitStack() as stack:

        def start(more="", config=STANDARD):
            path = tmp_path / f"venue{next(numbers)}.toml"
            path.write_text(config + more)
            server = stack.enter_context(BackgroundServer(load_config(path)))
            return Venue(server.control_address, server.addresses)

        yield start


@pytest.fixture
def venue(start_venue):
    return start_venue()


def _fail_a_skip_in_ci(report):
    """CI has everything, so a skip there means that a check silently did not run."""
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"skipped in CI: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_a_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_a_skip_in_ci((yield))
