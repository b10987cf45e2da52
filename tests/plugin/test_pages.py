"""The manual's examples pass as they are pasted, and its list of what is public is whole."""

import re

from exchange import testing
from exchange.testing.harness.client import OrderTerms
from exchange.testing.traders.trader import Ticket
from tests.docs.pages import blocks
from tests.support.paths import ROOT

API_PAGE = ROOT / "docs" / "clients.md"
LOOP_SCOPE = "asyncio_default_fixture_loop_scope=function"


def test_the_examples_pass_under_xdist_and_asyncio(project):
    pages = [ROOT / "docs" / "pytest.md", ROOT / "docs" / "session-report.md", API_PAGE]
    examples = [example for page in pages for example in blocks(page, "python")]
    for number, example in enumerate(examples):
        project.write(f"test_{number}.py", example)
    project.write(
        "conftest.py",
        """
        from pathlib import Path
        import pytest

        @pytest.fixture(autouse=True)
        def note_the_server(venue, worker_id):
            Path(f"server-{venue.control_address}").write_text(worker_id)
        """,
    )
    plugins = ("-p", "exchange.testing.plugin", "-p", "xdist", "-p", "pytest_asyncio.plugin")
    printed = project.run(*plugins, "-n", "2", "-W", "error", "-o", LOOP_SCOPE)
    assert f" {''.join(examples).count('def test_')} passed in " in printed, printed
    assert {each.read_text() for each in project.folder.glob("server-*")} == {"gw0", "gw1"}


def test_a_program_needs_no_fixture(sample_market):
    names = {}
    exec(blocks(API_PAGE, "python")[0], names)
    assert names["best_bid"](sample_market) == "10.00"


def test_the_page_names_all_that_is_public(venue):
    client = venue.connect("ouch")
    order = client.buy(100, "ACME", "10.05")
    things = [venue, venue.aio, client, order, order.fills[0], client.read()[0]]
    things.append(venue.subscribe("itch"))
    members = {name for thing in things for name in dir(thing) if not name.startswith("_")}
    prose = re.sub(r"```.*?```", "", API_PAGE.read_text(), flags=re.DOTALL)
    named = set(re.findall(r"`(\w+)[`(]", prose))
    assert {*testing.__all__, *members} - named == set()


def test_a_client_takes_every_order_field_of_a_scenario():
    assert {"qty", "symbol", "price", *OrderTerms.__annotations__} == set(Ticket.__struct_fields__)
