"""`venuesim replay --config`."""

import re

import pytest

from exchange.core.terms import Handling, Origin, Terms
from exchange.journal.rechoosing import Rechooser
from exchange.settings.load import load_config
from tests.journal import days
from tests.support.process import invoke
from tests.support.venue import STANDARD, port


@pytest.fixture
def what_if(kept, tmp_path):
    def run(config):
        (tmp_path / "other.toml").write_text(config)
        status, out, err = invoke("replay", kept.folder, "--config", tmp_path / "other.toml")
        assert status == 0, err
        return [re.sub(r" +", " ", line).strip() for line in out.splitlines() if line]

    return run


def fates(lines):
    return [line.partition(" 10:00:")[0] for line in lines if re.search(" 10:00:| then$", line)]


def test_the_same_configuration_changes_nothing(kept, what_if):
    days.the_manuals_day(kept.start())
    assert what_if(STANDARD) == [
        "Market 1: 0 of 2 orders end differently.",
        "Venue Run Fills Volume Fees less rebates",
        "nasdaq recorded 2 60 0.06",
        "other 2 60 0.06",
    ]


def test_a_venues_setting_applies_and_its_rule_is_named(kept, what_if):
    venue = kept.start(config=days.with_venue_setting("limit_order_protection = false"))
    venue.away("10.00", "10.05")
    days.send(venue, ("wild", 1, 100, "15.00"))
    lines = what_if(STANDARD)
    assert fates(lines) == [
        "1 wild fix recorded open 0 - 10.05 (shown 10.04)",
        "other rejected 0 - -",
    ]
    assert "limit_order_protection" in lines[3]


def test_an_mpids_choice_applies_to_its_orders_alone(kept, what_if):
    days.send(kept.start(), ("A", 1, 500, "10.00", "109=ABCD"), ("B", 1, 500, "10.00"))
    assert fates(what_if(STANDARD + "[mpids.ABCD]\nmax_order_qty = 100\n")) == [
        "1 A fix recorded open 0 - 10.00",
        "other rejected 0 - -",
    ]


def test_an_order_from_the_control_api_follows_the_port_that_it_named(kept, what_if):
    venue = kept.start(port("nasdaq", "fix42"))
    for name, keys in {"A": {"port": "nasdaq"}, "B": {}, "C": {"mpid": "ABCD"}}.items():
        order = {"side": "buy", "qty": 500, "symbol": "ACME", "price": "10.00", "client_id": name}
        venue.call("POST", "/v1/orders", order | keys)
    limit = "max_order_qty = 100\n"
    lines = what_if(STANDARD + port("nasdaq", "fix42", limit) + "[mpids.ABCD]\n" + limit)
    assert fates(lines) == [
        *("1 A (control) recorded open 0 - 10.00", "other rejected 0 - -"),
        *("3 C (control) recorded open 0 - 10.00", "other rejected 0 - -"),
    ]


def test_a_replace_inherits_the_new_choices_even_across_a_changed_configuration(kept, what_if):
    days.send(kept.start(config=days.with_fix_setting("max_order_qty = 900")), ("A", 1, 100, "10"))
    kept.stop()
    with days.fix_client(kept.start(config=STANDARD)) as client:
        client.ask("G", "11=A2|41=A|21=1|55=ACME|54=1|38=500|40=2|44=10.01")
    assert fates(what_if(days.with_fix_setting("max_order_qty = 200"))) == [
        "1 A2 fix recorded open 0 - 10.01",
        "other open 0 - 10.00",
    ]


@pytest.mark.parametrize(
    ("handling", "peg", "expected"),
    [
        ({}, None, ("cancel_oldest", "fixed")),
        ({"self_match": "cancel_both"}, None, ("cancel_both", "fixed")),
        ({"reserve_when_fixed": True}, None, ("off", "fixed")),
        ({"reserve_when_fixed": True}, "primary", ("cancel_oldest", "follow")),
    ],
)
def test_an_order_keeps_what_it_chose_for_itself(tmp_path, handling, peg, expected):
    def config(settings):
        (tmp_path / "a.toml").write_text(STANDARD + port("five", "ouch50", settings))
        return load_config(tmp_path / "a.toml")

    rechooser = Rechooser(config('repricing = "follow"'), config('self_match = "cancel_oldest"'))
    terms = Terms(Origin("nasdaq", "five", "U"), Handling(**handling), "VSIM", "A", "ACME", 1, 1, 1)
    terms.peg = peg
    chosen = rechooser.handling(terms)
    assert (chosen.self_match, chosen.repricing) == expected


def test_a_break_finds_its_trade_under_another_match_number_or_is_left_out(kept, what_if):
    venue = kept.start()
    days.send(venue, ("big", 1, 500, "9"), ("big2", 2, 500, "9"))
    days.send(venue, ("A", 1, 100, "10"), ("B", 2, 100, "10"))
    days.send(venue, ("C", 1, 70, "11"), ("D", 2, 70, "11"))
    days.break_trade(venue, 1)
    days.break_trade(venue, 2)
    lines = what_if(days.with_fix_setting("max_order_qty = 100"))
    assert fates(lines) == [
        "1 big fix recorded cancelled 0 - -",
        "other rejected 0 - -",
        "2 big2 fix recorded cancelled 0 - -",
        "other rejected 0 - -",
    ]
    assert lines[-3:] == [
        "nasdaq recorded 2 70 0.07",
        "other 2 70 0.07",
        "Breaks left out, since that trade did not happen: 1",
    ]


def test_it_starts_from_a_snapshot_with_its_orders_and_trades(kept, what_if):
    kept.journal_settings = "snapshot_bytes = 1024"
    days.send(kept.start(), ("A", 1, 600, "10"), ("B", 2, 100, "10"))
    days.keep_only_the_snapshot(kept)
    venue = kept.start()
    days.break_trade(venue, 1)
    days.send(venue, ("C", 2, 500, "10"))
    assert fates(what_if(days.with_fix_setting("max_order_qty = 100"))) == [
        "1 A fix recorded filled 500 10.00 -",
        "other open 0 - 10.00 nothing happens then",
        "3 C fix recorded filled 500 10.00 -",
        "other rejected 0 - -",
    ]


def test_a_configuration_that_does_not_fit_is_refused_with_the_difference(kept, tmp_path):
    kept.start()
    other = tmp_path / "other.toml"
    other.write_text(STANDARD.replace("ACME", "BOLT"))
    message = f"error: {other} does not fit what {kept.folder} holds:\n  instrument ACME is gone\n"
    assert invoke("replay", kept.folder, "--config", other) == (2, "", message)
