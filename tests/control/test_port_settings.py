from contextlib import closing

import pytest

from tests.support.kept_venue import KeptVenue
from tests.support.process import default_config_on_free_ports
from tests.support.raw_fix import RawFix, expect, order_fields
from tests.support.venue import STANDARD

STRICT = {"post_only": {"on_away_quote": "cancel"}}


def change(venue, keys, port="fix"):
    return venue.call("PUT", f"/v1/ports/{port}/settings", keys)


def settings(venue, port="fix"):
    return venue.call("GET", f"/v1/ports/{port}/settings")


def test_a_connected_session_has_the_change_at_once(venue, keep, log_in):
    firm, maker = keep(RawFix(venue.address("fix"))), log_in(venue)
    firm.log_on()
    venue.away("10.00", "10.05")
    firm.order("BEFORE", "1", 100, "10.05", "9140=P")
    change(venue, STRICT | {"mpids": {"EASY": {"post_only": {"on_away_quote": "adjust"}}}})
    firm.order("AFTER", "1", 100, "10.05", "9140=P")
    firm.order("EASY", "1", 100, "10.05", "9140=P|109=EASY")
    maker.enter("OUCH", "B", 100, 100_500, display="P")
    change(venue, STRICT, "ouch")
    maker.enter("OUCH2", "B", 100, 100_500, display="P")
    assert venue.queue() == ["BEFORE", "EASY", "OUCH"]


def test_a_key_that_is_left_out_stays_and_null_or_a_reset_undoes_it(venue):
    at_start = settings(venue)
    change(venue, STRICT | {"max_order_qty": 500, "throttle": {"messages": 9, "per": "50ms"}})
    changed = change(venue, {"post_only": {"on_book_order": "cancel"}, "max_order_qty": None})
    assert changed == at_start | {
        "post_only": {"on_away_quote": "cancel", "on_book_order": "cancel"},
        "throttle": {"messages": 9, "per": "50ms"},
    }
    venue.call("POST", "/v1/reset")
    assert settings(venue) == at_start


def test_null_is_the_default_of_every_key(venue):
    at_start = settings(venue)
    change(venue, STRICT | {"cancel_on_disconnect": True, "mpids": {"ABCD": STRICT}})
    assert change(venue, dict.fromkeys(at_start)) == at_start
    change(venue, STRICT)
    assert change(venue, {"post_only": {"on_away_quote": None}}) == at_start


def test_each_reply_can_be_sent_back(start_venue):
    venue = start_venue(config=default_config_on_free_ports())
    for port in ("fix-strict", "ouch50", "bzx-fix", "american-fix"):
        assert change(venue, settings(venue, port), port) == settings(venue, port)
    assert settings(venue, "bzx-fix").items() >= {"post_only": None, "slide": "display"}.items()


def test_a_throttle_begins_and_is_lifted_without_any_message_overtaking(venue, keep):
    firm = keep(RawFix(venue.address("fix")))
    firm.log_on()
    change(venue, {"throttle": {"messages": 1, "per": "1h"}})
    firm.order("A", "1", 100, "10.00")
    assert firm.order("B", "1", 100, "10.00") == []
    change(venue, {"throttle": None})
    firm.send("D", order_fields("C", "1", 100, "10.00"))
    expect(firm.drain(), "11=B", "11=C")


def test_cancel_on_disconnect_can_be_turned_on(venue, keep):
    firm = keep(RawFix(venue.address("fix")))
    firm.log_on()
    firm.order("A", "1", 100, "10.00")
    change(venue, {"cancel_on_disconnect": True})
    firm.log_out()
    assert venue.queue() == []


@pytest.mark.parametrize(
    ("port", "keys", "status", "error"),
    [
        ("fix", {"slide": "cancel"}, 400, "slide: does not apply to the nasdaq rulebook"),
        ("fix", {"throttle": {"messages": 1, "per": "0s"}}, 400, "throttle.per: must be longer"),
        ("fix", {"throttle": {"messages": 1, "per": "367d"}}, 400, "throttle.per: must be at most"),
        ("fix", {"max_order_value": "9" * 32}, 400, "max_order_value: must be at most"),
        ("fix", {"comp_id": "X"}, 400, "comp_id: unknown key"),
        ("itch", {}, 400, "port: itch takes no orders"),
        ("fixx", {}, 404, "unknown port 'fixx'; did you mean 'fix'?"),
    ],
)
def test_a_bad_change_changes_nothing(venue, port, keys, status, error):
    at_start = settings(venue)
    found, reply = venue.request("PUT", f"/v1/ports/{port}/settings", keys | {"max_order_qty": 5})
    assert (found, reply["error"][: len(error)]) == (status, error)
    assert settings(venue) == at_start


@pytest.mark.parametrize("journal", ["", "snapshot_bytes = 1024"], ids=["journal", "snapshot"])
def test_it_outlives_restarts_until_the_configuration_is_edited(tmp_path, journal):
    with closing(KeptVenue(tmp_path)) as kept:
        kept.journal_settings = journal
        venue = kept.start()
        changed = change(
            venue, STRICT | {"max_order_value": "5000.50", "throttle": {"messages": 5}}
        )
        largest = {"max_order_value": 10**15, "throttle": {"messages": 5, "per": "366d"}}
        ouch = change(venue, {"repricing": "follow", **largest}, "ouch")
        order = {"side": "buy", "qty": 100, "symbol": "ACME", "price": "10.00", "port": "fix"}
        story = venue.call("POST", "/v1/orders", order)
        for end in (kept.crash, kept.stop):
            end()
            venue = kept.start()
            assert (settings(venue), venue.story(story["client_id"])) == (changed, story)
        kept.stop()
        venue = kept.start(
            config=STANDARD.replace('"fix42"', '"fix42"\nself_match = "cancel_both"')
        )
        assert settings(venue)["post_only"]["on_away_quote"] == "adjust"
        assert settings(venue, "ouch") == ouch
