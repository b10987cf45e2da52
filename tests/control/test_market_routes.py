"""Depth, trades, quotes and chains, each against the routes that give the whole."""

from collections import Counter, defaultdict
from decimal import Decimal
from random import Random

import pytest

from exchange.control.depth import MAX_ORDERS_AT_LEVEL
from exchange.feeds.recent_trades import MAX_BARS, MAX_TRADES
from tests.support.process import default_config_on_free_ports
from tests.support.random_flow import FLOW_CONFIG, RandomFlow
from tests.support.venue import STANDARD

SIZES = ("displayed", "displayed_only", "ranked_only", "hidden")
TRADES = "/v1/instruments/ACME/trades"


def enter(venue, side, qty, price, **keys):
    order = {"side": side, "qty": qty, "symbol": "ACME", "price": price, **keys}
    return venue.call("POST", "/v1/orders", order)


def summed(orders, side):
    levels = defaultdict(Counter)
    for order in orders:
        shown, ranked, displayed = order["displayed_qty"], order["ranked"], order["displayed"]
        levels[order["reserve_ranked"] or ranked]["hidden"] += order["qty"] - shown
        if shown:
            levels[displayed]["displayed"] += shown
        if shown and displayed != ranked:
            levels[displayed]["displayed_only"] += shown
            levels[ranked]["ranked_only"] += shown
    prices = sorted(levels, key=Decimal, reverse=side == "bids")
    return [[price, *(levels[price][key] for key in SIZES)] for price in prices]


@pytest.mark.parametrize("pilot", ["", "tick_pilot = 3"])
def test_depth_is_the_book_summed_by_price(start_venue, log_in, pilot):
    venue = start_venue(FLOW_CONFIG, STANDARD.replace('"ACME"', f'"ACME"\n{pilot}'))
    flow, random, seen = RandomFlow(venue, log_in, 1), Random(1), Counter()
    for _ in range(25):
        flow.run(1)
        side, price = random.choice(["buy", "sell"]), random.choice(["9.95", "10.00", "10.05"])
        enter(venue, side, 500, price, **random.choice([{"display_qty": 100}, {"post_only": True}]))
        book, most = venue.book(), random.choice([1, 2, 100])
        depth = venue.call("GET", f"/v1/venues/nasdaq/depth/ACME?levels={most}")
        for side in ("bids", "asks"):
            found = [[level["price"], *(level[key] for key in SIZES)] for level in depth[side]]
            assert found == summed(book[side], side)[:most]
            seen.update(key for level in depth[side] for key in SIZES if level[key])
    assert set(seen) == set(SIZES)


@pytest.mark.parametrize("side", ["buy", "sell"])
def test_a_long_queue_is_summed_whole_and_listed_in_part(venue, side):
    count = MAX_ORDERS_AT_LEVEL + 5
    for hidden in (True, False):
        ids = [enter(venue, side, 10, "10.00", hidden=hidden)["order_id"] for _ in range(count)]
    [level] = venue.call("GET", "/v1/venues/nasdaq/depth/ACME")["bids" if side == "buy" else "asks"]
    assert [level[key] for key in SIZES] == [10 * count, 0, 0, 10 * count]
    assert [each["order_id"] for each in level["orders"]] == ids[:MAX_ORDERS_AT_LEVEL]
    assert level["has_more_orders"]


def test_trades_of_every_kind_are_listed(venue):
    enter(venue, "buy", 300, "10.00", hidden=True)
    enter(venue, "sell", 100, "10.00")
    venue.call("POST", "/v1/trades/1/break")
    venue.sale("10.02")
    venue.halt()
    enter(venue, "sell", 50, "10.00")
    venue.resume()
    listed = venue.call("GET", TRADES)["trades"]
    assert [list(each.values())[1:] for each in listed] == [
        ["nasdaq", "10.00", 100, 1, None, True],
        [None, "10.02", 100, None, None, False],
        ["nasdaq", "10.00", 50, 2, "halt", False],
    ]
    venue.set_clock("next_day")
    venue.sale("10.03")
    assert [len(venue.call("GET", TRADES)[key]) for key in ("trades", "bars")] == [1, 1]
    venue.call("POST", "/v1/reset")
    assert venue.call("GET", TRADES)["trades"] == []


def test_bars_grow_longer_and_lose_nothing(venue):
    random, second, by_bar = Random(1), 0, defaultdict(list)
    for _ in range(2 * MAX_BARS):
        second += (step := random.choice([0, 1, 6, 9]))
        venue.call("POST", "/v1/clock", {"advance": f"{step}s"})
        venue.sale(price := f"10.{random.randrange(10, 99)}")
        by_bar[second - second % 15].append(price)
    view = venue.call("GET", TRADES)
    assert (view["bar_seconds"], len(view["trades"])) == (15, MAX_TRADES)
    assert [list(bar.values()) for bar in view["bars"]] == [
        [
            f"2017-06-12T10:{start // 60:02}:{start % 60:02}.000000000",
            *(prices[0], max(prices), min(prices), prices[-1], 100 * len(prices)),
        ]
        for start, prices in by_bar.items()
    ]


def test_quotes_and_chains(start_venue):
    venue = start_venue(config=default_config_on_free_ports())
    venue.halt("BOLT")
    listed = venue.call("GET", "/v1/quotes?limit=2")
    assert [(each["symbol"], each["halted"]) for each in listed["quotes"]] == [
        ("ACME", False),
        ("BOLT", True),
    ]
    assert listed["omitted"] == 4
    assert [each["symbol"] for each in venue.call("GET", "/v1/quotes?prefix=Z")["quotes"]] == [
        "ZVZZT"
    ]
    path = "/v1/instruments/ACME/chain"
    chain = venue.call("GET", path)
    assert (chain["expiries"], chain["expiry"]) == (["2017-07-21", "2027-01-15"], "2017-07-21")
    assert [each["strike"] for each in chain["strikes"]] == ["9.00", "10.00", "11.00"]
    put = venue.call("GET", "/v1/instruments/ACME170721P00010000/nbbo")
    assert chain["strikes"][1]["put"] == put | {"halted": False, "luld_state": "normal"}
    later = venue.call("GET", f"{path}?expiry=2027-01-15")["strikes"][0]["call"]
    assert later["symbol"] == "ACME  270115C00009000"
    assert venue.request("GET", f"{path}?expiry=soon")[0] == 404
    assert venue.call("GET", "/v1/instruments/BOLT/chain")["expiry"] is None


def test_the_latest_orders_keep_up_as_history_forgets_and_is_reset(start_venue):
    venue = start_venue("[limits]\nfinished_orders = 3")

    def latest(query=""):
        return [each["client_id"] for each in venue.call("GET", f"/v1/orders{query}")]

    enter(venue, "buy", 100, "10.00", client_id="OPEN")
    for number in range(5):
        enter(venue, "buy", 100, "10.00", tif="ioc", client_id=str(number))
        assert latest() == ["OPEN", *map(str, range(max(0, number - 2), number + 1))]
    assert latest("?limit=2") == ["3", "4"]
    [brief] = venue.call("GET", "/v1/orders?client_id=OPEN&brief=true")
    assert ([step["event"] for step in brief["history"]], brief["omitted_steps"]) == (["rested"], 1)
    venue.call("POST", "/v1/reset")
    for number in range(7):
        enter(venue, "buy", 100, "10.00", client_id=f"N{number}")
    assert latest() == [f"N{number}" for number in range(7)]
