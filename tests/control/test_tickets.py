"""An order through the control API fares as it would over FIX."""

from random import Random

import pytest

from exchange.testing import ClientError, RefusedError, Venue
from exchange.testing.traders.trader import CannotCarryError
from tests.support.process import default_config_on_free_ports
from tests.support.raw_fix import RawFix, expect

CALL = "ACME  170721C00010000"
SAMPLE = default_config_on_free_ports().replace("[flow]", "[flow]\nenabled = false")
PLACES = {
    "fix": ("BOLT", ["24.98", "25.00", "25.02", "25.05", "25.08", "25.001"]),
    "bx-fix": ("NIKL", ["9.95", "10.00", "10.05", "10.10", "10.15"]),
    "bzx-fix": (CALL, ["0.35", "0.40", "0.42", "0.45", "0.50"]),
    "american-fix": (CALL, ["0.35", "0.40", "0.42", "0.45", "0.50"]),
}
ATTRIBUTES = {
    "tif": ["day", "system", "ioc", "fok", "gtc", "on_open", "on_close", "on_reopen"],
    "peg": ["midpoint", "primary", "market", "market_maker"],
    **{key: [True] for key in ("post_only", "hidden", "attributable", "iso")},
    **{"short": [True, "exempt"], "offset": ["-0.05"], "display_qty": [100], "min_qty": [100]},
    **{"stop": ["0.44"], "capacity": ["customer"], "price": [None]},
}


def fate(story):
    steps = [(step.event, step.rule_id, step.summary) for step in story.history]
    return story.order_type, story.status, story.ranked, story.displayed, story.attributes, steps


@pytest.mark.parametrize("port", PLACES)
def test_random_orders_fare_alike_both_ways(start_venue, port):
    random, (symbol, prices), compared = Random(port), PLACES[port], 0
    by_api, by_wire = (Venue(start_venue(config=SAMPLE).control) for _ in range(2))
    with by_api, by_wire:
        client = by_wire.connect(port)
        for number in range(120):
            side, qty = random.choice(["buy", "sell"]), random.choice([100, 300])
            keys = {"price": random.choice(prices), "client_id": f"N{number}", "mpid": "ABCD"}
            for key in random.sample(sorted(ATTRIBUTES), random.choice([0, 1, 1, 2, 3])):
                keys[key] = random.choice(ATTRIBUTES[key])
            if symbol != CALL:
                keys.pop("capacity", None)
            # Cboe's FIX gateway reads a minimum only on an IOC.
            if port == "bzx-fix" and keys.get("tif") != "ioc":
                keys.pop("min_qty", None)
            try:
                wired = fate(by_wire.story(getattr(client, side)(qty, symbol, **keys)))
            except (ClientError, CannotCarryError, ValueError):
                wired = None
            try:
                entered = fate(by_api.enter_order(side, qty, symbol, port=port, **keys))
            except RefusedError:
                entered = None
            if wired is None or wired[1] == "rejected":
                assert entered is None or entered[1] == "rejected", keys
            else:
                assert entered == wired, keys
                compared += 1
    assert compared > 40


def test_it_has_defaults_and_reaches_clients_feeds_and_drop_copies(start_venue, keep):
    venue = start_venue(config=SAMPLE)
    firm, drop = keep(RawFix(venue.address("fix"))), keep(RawFix(venue.address("drop")))
    firm.log_on(), drop.log_on()
    firm.order("A", "1", 100, "10.00", "55=ZVZZT")
    order = {"side": "sell", "qty": 40, "symbol": "ZVZZT", "price": 10}
    story = venue.call("POST", "/v1/orders", order)
    assert [story[key] for key in ("client_id", "venue", "port", "mpid", "tif", "status")] == [
        *(f"T{story['order_id']}", "nasdaq", "(control)", "CTRL", "day", "filled")
    ]
    expect(firm.drain(), "11=A|32=40")
    assert [each[116] for each in drop.drain() if each[150] == "2"] == ["(control)"]
    assert [each["client_id"] for each in venue.call("GET", "/v1/arrivals")["orders"]] == ["A"]
    venue.set_clock("17:00:00")
    assert venue.call("POST", "/v1/orders", order)["tif"] == "system"


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ({"symbol": "ACMF"}, "symbol: unknown symbol 'ACMF'; did you mean 'ACME'?"),
        ({"venue": "nasdak"}, "venue: unknown venue 'nasdak'; did you mean 'nasdaq'?"),
        ({"venue": "bzx-options"}, "venue: bzx-options does not list ACME"),
        ({"port": "bzx-fix"}, "port: bzx-options does not list ACME"),
        ({"port": "fix", "venue": "bx"}, "port: fix is a port of nasdaq"),
        ({"port": "drop"}, "port: drop takes no orders"),
        ({"port": "fixx"}, "port: unknown port 'fixx'; did you mean 'fix'?"),
        ({"short": True}, "short: a buy cannot be a short sale"),
        ({"price": None}, "price: give one"),
        ({"price": 0, "peg": "midpoint"}, "price: "),
    ],
)
def test_a_refusal_names_its_key(start_venue, keys, error):
    order = {"side": "buy", "qty": 100, "symbol": "ACME", "price": "10.00", **keys}
    status, reply = start_venue(config=SAMPLE).request("POST", "/v1/orders", order)
    assert (status, reply["error"][: len(error)]) == (400, error)


def enter(venue, side, qty, **keys):
    order = {"side": side, "qty": qty, "symbol": "ACME", "price": "10.00", **keys}
    return venue.call("POST", "/v1/orders", order)


def test_the_reply_has_a_story_that_history_has_already_let_go_of(start_venue):
    venue = start_venue("[limits]\nfinished_orders = 1\n")
    venue.away("9.90", "10.10")
    enter(venue, "buy", 100)
    peg = enter(venue, "sell", 100, peg="midpoint", port="ouch")
    # It takes the best bid, and so moves the midpoint, which ends the peg.
    story = enter(venue, "sell", 100)
    assert (story["status"], len(story["history"])) == ("filled", 2)
    assert venue.call("GET", "/v1/orders") == [venue.story(peg["client_id"])]


def test_with_no_port_it_has_its_mpids_choices(start_venue):
    venue = start_venue("[mpids.ABCD]\nmax_order_qty = 100\n")
    assert enter(venue, "buy", 200, mpid="ABCD")["status"] == "rejected"
    assert enter(venue, "buy", 200)["status"] == "open"
