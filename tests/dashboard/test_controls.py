import re

import pytest
from playwright.sync_api import expect

from tests.support.process import default_config_on_free_ports

TOKEN = "s3cret+/?&#token"


def test_each_control_does_what_it_says(open_page, venue):
    board = open_page(venue, "controls?symbol=ZVZZT")

    def done(form, button, said, **values):
        expect(board.submit(form, button, **values).get_by_role("status")).to_contain_text(said)

    done("Away quote", "Set quote", "10.00", bid="10.00", ask="10.05", ask_size="1,200")
    assert venue.call("GET", "/v1/instruments/ZVZZT/away")["away"]["ask_size"] == 1200
    done("Port settings", "Apply", "In force", post_only__on_away_quote="cancel")
    board.submit("Order ticket", "Send order", price="10.05", post_only=True, port="fix")
    expect(board.panel("Order ticket")).to_contain_text("post_only.on_away_quote is cancel")
    done("Port settings", "Apply", "In force", port="ouch", throttle__messages="50")
    settings = venue.call("GET", "/v1/ports/ouch/settings")
    assert settings["throttle"] == {"messages": 50, "per": "1s"}
    assert settings["post_only"]["on_away_quote"] == "adjust"
    done("Advance the clock", "Advance", "10:00:05", advance="5s")
    done("Order flow", "Stop", "stopped", depth="5")
    assert venue.call("GET", "/v1/flow").items() >= {"enabled": False, "depth": 5}.items()
    done("Faults", "Arm", "Fault 1", type="delay", port="itch", by="2s")
    assert venue.call("GET", "/v1/faults")[0].items() >= {"port": "itch", "by": "2s"}.items()
    board.page.get_by_role("button", name="Clear fault 1").click()
    expect(board.row("Faults", "delay")).to_have_count(0)
    done("Circuit breaker", "Trip", "until 10:15:05", level="2")
    expect(board.page.get_by_role("banner")).to_contain_text("Circuit breaker 2")
    board.submit("Reset", "Reset…")
    assert venue.call("GET", "/v1/circuit-breaker")["level"] == 2
    done("Reset", "Yes, reset", "as it was at the start")
    expect(board.page.get_by_role("banner")).to_contain_text("10:00:00")


def test_the_venues_reason_stands_beside_the_field(open_page, venue):
    board = open_page(venue, "controls?symbol=ACME")
    for form_name, button, values, key, reason in [
        ("Order ticket", "Send order", {"price": "ten"}, "price", "'ten' is not a decimal price"),
        ("Order ticket", "Send order", {"price": "10.001"}, "price", "[Regulation NMS Rule 612]"),
        ("Order ticket", "Send order", {"price": "10", "qty": ""}, "qty", "'qty' is missing"),
        ("Order ticket", "Send order", {"qty": "5000000"}, "qty", "is over 999"),
        ("Away quote", "Set quote", {"bid": "-1"}, "bid", "above zero"),
        ("Away quote", "Set quote", {"bid": "1", "symbol": "acmf"}, "symbol", "did you mean"),
        ("Set the clock", "Set", {"set": "09:00:00"}, "set", "10:00:00"),
        ("Order flow", "Apply", {"pinned": "ACME, NONE"}, "pinned", "unknown symbol 'NONE'"),
        ("Faults", "Arm", {"type": "poss_dup", "port": "ouch"}, "type", "has no PossDupFlag"),
        ("Port settings", "Apply", {"throttle__messages": "0"}, "throttle.messages", "under 1"),
    ]:
        form = board.submit(form_name, button, **values)
        field, problem = form.locator(f'[name="{key}"]'), form.get_by_role("alert")
        expect(problem).to_contain_text(reason)
        expect(field).to_have_accessible_description(re.compile(re.escape(reason)))
        box = field.bounding_box()
        assert problem.bounding_box()["y"] == pytest.approx(box["y"] + box["height"], abs=12)
    board.excuse(r"^Failed to load resource: the server responded with a status of 40[04]")


def test_it_asks_for_the_token_and_keeps_it_out_of_every_address(open_page, start_venue):
    config = default_config_on_free_ports().replace("[control]", f'[control]\ntoken = "{TOKEN}"')
    board = open_page(start_venue(config=config), "controls?symbol=ACME")
    dialog = board.page.get_by_role("dialog", name="Token needed")
    dialog.get_by_label("Token").fill("wrong")
    board.page.keyboard.press("Enter")
    expect(dialog.get_by_role("alert")).to_contain_text("the token is wrong")
    dialog.get_by_label("Token").fill(TOKEN)
    board.page.keyboard.press("Enter")
    expect(board.submit("Halt", "Halt").get_by_role("status")).to_have_text("ACME is halted")
    board.page.reload()
    expect(board.connection()).to_contain_text("Live")
    assert not any("s3cret" in url for url in [*board.urls, board.page.url])
    assert board.page.evaluate("[document.cookie, localStorage.length]") == ["", 0]
