"""What an open page takes from the rate of orders, and what a stalled one does."""

from collections import Counter
from contextlib import nullcontext

from benchmarks.driver import soup
from benchmarks.driver.batches import batches
from benchmarks.driver.page import Page, market_paths, messages_paths
from benchmarks.driver.sending import pipeline
from benchmarks.driver.workload import FEW_SYMBOLS, Workload
from benchmarks.servers.builds import Build
from benchmarks.servers.venue import serving
from benchmarks.table import Aim, Figures, Line, Row, Scale

WARM_UP_ORDERS = 100_000
ORDERS_IN_TURN = 25_000

_MARKET = market_paths("nasdaq", FEW_SYMBOLS[0])
_PATHS = {"none": [], "market": _MARKET, "messages": messages_paths("ouch"), "stalled": _MARKET}
# There and back, so that the machine's swings and the venue's snapshots fall on all alike.
_TURNS = [*_PATHS, *reversed(_PATHS)] * 4


def in_turns(build: Build, scale: Scale) -> Figures:
    workload, count = Workload(), scale.of(ORDERS_IN_TURN)
    seconds = dict.fromkeys(_PATHS, 0.0)
    updates = Counter[str]()
    with serving(build.program) as venue:
        link = venue.ouch()
        warm_up = batches(workload.crossing(scale.of(WARM_UP_ORDERS)), soup.encode_ouch)
        pipeline({link: warm_up}, venue.feed)
        for name in _TURNS:
            orders = batches(workload.crossing(count), soup.encode_ouch)
            page = Page(venue.control, _PATHS[name], stalls=name == "stalled")
            with page.opened() if _PATHS[name] else nullcontext():
                seconds[name] += count / pipeline({link: orders}, venue.feed).rate()
            updates[name] += page.later_updates
    figures = {"dashboard.none_rate": count * _TURNS.count("none") / seconds["none"]}
    for name, taken in seconds.items():
        figures[f"dashboard.{name}_percent"] = 100 * seconds["none"] / taken
        figures[f"dashboard.{name}_updates"] = updates[name] / taken
    return figures


def _rate(title: str, name: str) -> Line:
    return Line(f"{title}, % of that", f"dashboard.{name}_percent", aim=Aim("at least", 90))


ROW = Row(
    "dashboard",
    "An open dashboard",
    7,
    in_turns,
    [
        Line("Orders a second, no page", "dashboard.none_rate"),
        _rate("With the Market view", "market"),
        Line("Its updates a second", "dashboard.market_updates"),
        _rate("With the busy session's messages", "messages"),
        Line("Their updates a second", "dashboard.messages_updates"),
        _rate("With a stalled page", "stalled"),
        Line("Updates a second to that", "dashboard.stalled_updates", aim=Aim("at most", 0)),
    ],
    pure_share=0.15,
)
