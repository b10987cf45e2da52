"""Untouched QuickFIX initiators meet each fault, and end with the venue's view of their orders.

Every FIX version and a drop copy go through it side by side, since QuickFIX waits a whole second
before it connects again.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from exchange.settings.faults import faults_of
from tests.faults.arming import arm, armed, clear, session, wait_until_handled
from tests.report.reading import mistakes
from tests.support.quickfix_client import QuickFixClient, quickfix
from tests.support.raw_fix import PROTOCOLS, order_fields
from tests.support.venue import port

PORTS = "".join(port(name, name) for name in PROTOCOLS.values()) + port(
    "drop", "fix44", 'drop_copy.ports = ["fix42"]'
)
STATUSES = {"0": "open", "1": "open", "5": "open", "2": "filled", "4": "cancelled", "8": "rejected"}
NOW = "60=20170612-14:00:00"


class Firm(QuickFixClient):
    """Knows of its orders only what QuickFIX passes on."""

    # In QuickFIX 1.16 the other kind never connects again once it has closed a connection itself.
    initiator_type = quickfix.ThreadedSocketInitiator

    def __init__(self, venue, folder, port, version, settings):
        folder.mkdir()
        super().__init__(venue.address(port), folder, port.upper(), "INET", version, settings)
        self.venue, self.port, self.login = venue, port, port.upper()
        self.requests = self._orders = 0
        self._reports = []

    def trade(self, name):
        """Three orders, of which one is cancelled and one replaced."""
        self._orders += 3
        if self.port == "drop":
            return
        for number in "123":
            self.send("D", order_fields(name + number, 1, 100, "10.00", NOW))
        self.send("F", f"11={name}X|41={name}2|55=ACME|54=1|38=100|{NOW}")
        self.send("G", order_fields(name + "R", 1, 150, "9.99", f"41={name}3|{NOW}"))
        self.requests += 5

    def check_view(self):
        while len(self._reports) < session(self.venue, self.port, self.login)["messages_sent"]:
            if (message := self.read())[35] != "0":
                self._reports.append(message)
        numbers = [int(each[34]) for each in self._reports]
        assert (numbers, self.rejects_sent) == (sorted(set(numbers)), [])
        own = {
            int(each[37]): (STATUSES[each[39]], int(each[14]), int(each[151]))
            for each in self._reports
            if each[35] == "8"
        }
        stories = [self.venue.call("GET", f"/v1/orders/{order_id}") for order_id in own]
        assert list(own.values()) == [(s["status"], s["filled"], s["leaves"]) for s in stories]
        assert len(own) == self._orders

    def take_sent(self):
        """The types of its session messages since the last call."""
        count = len(self.session_types_sent)
        sent = self.session_types_sent[:count]
        del self.session_types_sent[:count]
        return sent


class Firms(list):
    def arm(self, kind, **keys):
        for firm in self:
            if firm.port != "drop" or kind in faults_of("fix44", is_drop_copy=True):
                arm(firm.venue, kind, firm.port, login=firm.login, **keys)

    def trade(self, name):
        for firm in self:
            firm.trade(name)

    def wait_until_handled(self):
        for firm in self:
            wait_until_handled(firm.venue, firm.port, firm.login, firm.requests)

    def wait_for_logon(self):
        for firm in self:
            firm.wait_for_logon()

    def check_views(self, *types_sent):
        """`types_sent` are session messages that show that each had to recover."""
        self.wait_until_handled()
        for firm in self:
            firm.check_view()
            assert set(types_sent) <= set(firm.take_sent()), firm.port


@pytest.fixture
def start_firms(start_venue, tmp_path):
    def start(versions, settings=""):
        venue = start_venue(PORTS)
        firms.extend(Firm(venue, tmp_path / each, each, v, settings) for each, v in versions)
        for firm in firms:
            firm.start()
            firm.take_sent()
        return venue, firms

    firms = Firms()
    with ExitStack() as stack:
        pool = stack.enter_context(ThreadPoolExecutor(4))
        stack.callback(lambda: list(pool.map(lambda firm: firm.stop(force=True), firms)))
        yield start


def test_every_version_recovers_from_one_fault_after_another(start_firms):
    venue, firms = start_firms([*((p, v) for v, p in PROTOCOLS.items()), ("drop", "4.4")])
    for name, kind, keys, types_sent in [
        ("A", "lose_messages", {"after": 1, "count": 2}, "2"),
        ("B", "lose_messages", {"after": 4}, "2"),
        ("C", "skip_sequence", {"count": 7}, "2"),
        ("D", "bad_checksum", {"after": 2, "count": 3}, "2"),
        ("E", "poss_dup", {"count": 5}, ""),
        ("F", "delay", {"by": "30ms", "count": 5}, ""),
        ("G", "reject_order", {}, ""),
        ("H", "fill_ahead", {"count": 2}, ""),
        ("I", "fill_ahead", {"count": 2, "qty": 40}, ""),
    ]:
        firms.arm(kind, **keys)
        firms.trade(name)
        firms.check_views(*types_sent)
        assert armed(venue) == [], kind

    firms.arm("hold", after=1)
    firms.trade("J")
    firms.wait_until_handled()
    clear(venue)
    firms.check_views()

    # Held first, or the drop might come before the venue had any more to send.
    firms.arm("hold")
    holds = venue.call("GET", "/v1/faults")
    firms.trade("K")
    firms.wait_until_handled()
    firms.arm("refuse_logon", count=1)
    firms.arm("disconnect", after=2)
    for hold in holds:
        clear(venue, hold["id"])
    firms.wait_for_logon()
    assert armed(venue) == []
    firms.check_views("A", "2")
    firms.trade("L")
    firms.check_views()
    assert mistakes(venue) == {}


def test_it_learns_of_an_order_that_was_taken_and_not_answered(start_firms):
    venue, firms = start_firms([("fix42", "4.2"), ("fix44", "4.4")])
    firms.arm("disconnect_before_reply", after=4)
    firms.trade("A")
    firms.wait_for_logon()
    firms.check_views("A", "2")
    assert mistakes(venue) == {}


def test_it_gives_up_on_a_venue_with_no_heartbeats_and_comes_back(start_firms):
    # QuickFIX looks once a second. At 1, a late look skips from all well to giving up, unasked.
    venue, firms = start_firms([("fix42", "4.2"), ("fix44", "4.4")], "HeartBtInt=2")
    firms.trade("A")
    firms.check_views()
    firms.arm("stop_heartbeats")
    firms.wait_for_logon()
    clear(venue)
    firms.trade("B")
    firms.check_views("1", "A")
    assert mistakes(venue) == {}
