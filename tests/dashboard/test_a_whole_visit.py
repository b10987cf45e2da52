"""From the link that `serve` prints to a restart, with the real process and a QuickFIX client."""

import re
import signal

from playwright.sync_api import expect

from tests.support.process import default_config_on_free_ports, finish, serving
from tests.support.quickfix_client import QuickFixClient


def test_an_order_is_followed_from_the_ticket_through_a_halt_and_a_restart(open_page, tmp_path):
    config, flags = default_config_on_free_ports(), ("--no-flow", "--data-dir", tmp_path / "data")
    with serving(tmp_path, config, *flags) as (process, venue):
        board = open_page(venue)
        board.panel("Stocks").get_by_role("link", name="BOLT").click()
        expect(board.panel("Quote").get_by_role("heading")).to_have_text("BOLT")
        board.tab("Controls")
        board.submit("Order ticket", "Send order", price="25.05", client_id="P1", post_only=True)
        board.tab("Market")
        expect(board.level("Bids", "25.05")).to_have_text(
            ["25.05", "", "100", "", "P1 shown 25.04"]
        )
        expect(board.level("Bids", "25.04")).to_have_text(
            ["25.04", "100", "", "", "P1 ranks 25.05"]
        )

        board.level("Bids", "25.05").get_by_role("link").click()
        rested = board.panel("Story").get_by_role("listitem").nth(1)
        expect(rested).to_contain_text("100 ranked 25.05, displayed 25.04")
        expect(rested).to_contain_text("Nasdaq Rule 4702(b)(4)(A)as filed")
        expect(rested.get_by_role("row")).to_have_text(
            ["Away25.00×25.05", "NBBO25.00×25.05", "Book24.97×25.08"]  # noqa: RUF001
        )

        board.tab("Market")
        client = QuickFixClient(venue.address("fix"), tmp_path)
        client.start()
        try:
            client.order("Q1", "2", 300, "25.07", "55=BOLT")
            expect(board.level("Offers", "25.07")).to_have_text(["25.07", "300", "", "", "Q1"])
            expect(board.row("Latest orders", "Q1")).to_contain_text("open")
        finally:
            client.stop(force=True)

        board.tab("Controls")
        board.submit("Halt", "Halt", reason="T1")
        board.tab("Market")
        expect(board.panel("Quote")).to_contain_text("Halted T1")
        assert venue.call("GET", "/v1/instruments/BOLT")["halted"]
        assert board.complaints == []

        process.send_signal(signal.SIGTERM)
        ended = finish(process)
        assert (ended.status, f"Dashboard: {board.urls[0]}\n" in ended.out) == (0, True)
    expect(board.page.get_by_role("alert")).to_contain_text("Lost the venue")

    same_address = config.replace("127.0.0.1:0", venue.control, 1)
    with serving(tmp_path, same_address, *flags) as (_, venue):
        expect(board.connection()).to_contain_text("Live")
        board.excuse(
            rf"^WebSocket connection to 'ws://{re.escape(venue.control)}/v1/stream' failed"
        )
        expect(board.page.get_by_role("alert")).to_have_count(0)
        expect(board.level("Offers", "25.07")).to_have_text(["25.07", "300", "", "", "Q1"])
        expect(board.panel("Quote")).to_contain_text("Halted T1")
        venue.resume("BOLT")
        expect(board.panel("Quote")).not_to_contain_text("Halted")
        board.page.close()
