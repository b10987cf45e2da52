import pytest
from playwright.sync_api import sync_playwright

from tests.dashboard.page import Dashboard
from tests.support.paths import program
from tests.support.process import default_config_on_free_ports
from tests.support.wire_fixtures import keep, log_in  # noqa: F401


# Not for the whole session: while Playwright runs, no other test can start an event loop.
@pytest.fixture(scope="package")
def browser():
    chromium = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def venue(start_venue):
    """The sample market, standing still."""
    return start_venue(config=default_config_on_free_ports())


@pytest.fixture
def open_page(browser, start_venue):
    """Opens a dashboard. It is closed ahead of its venue, and its console must then be empty."""
    opened = []

    def open_at(venue, place="", **options):
        opened.append(Dashboard(browser, venue.control, **options))
        opened[-1].go(place)
        return opened[-1]

    yield open_at
    for each in opened:
        each.page.context.close()
    for each in opened:
        assert each.complaints == []
        assert each.foreign_requests() == []
