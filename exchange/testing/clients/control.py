"""A client for the control API, with a method for each route."""

import time
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Literal, Unpack
from urllib.parse import quote, urlencode

from exchange.control import bodies
from exchange.control.day_bodies import BreakerView, ImbalanceView
from exchange.control.fault_routes import FaultView
from exchange.control.flow_bodies import FlowView
from exchange.control.history_routes import HistoryView
from exchange.control.market_bodies import ChainView, DepthView, QuotesList, TradesView
from exchange.control.port_routes import PortSettingsView
from exchange.control.report_bodies import Report, checked_kinds
from exchange.control.traffic.routes import TrafficView
from exchange.core.events import BreakReason
from exchange.ports.faults import FaultType
from exchange.ports.gaps import GRACE_NS
from exchange.settings.halts import BreakerLevel
from exchange.settings.values import Address
from exchange.testing.clients.control_http import ControlHttp, RefusedError
from exchange.testing.clients.control_keys import (
    FaultKeys,
    FlowSettings,
    OrderKeys,
    PortKeys,
    Price,
)

__tracebackhide__ = True

_GAP_POLL_SECONDS = 0.01


class ControlClient(ControlHttp):
    def health(self) -> bodies.Health:
        return self._call("GET", "/health", bodies.Health)

    def metrics(self) -> str:
        return self._exchange("GET", "/metrics", None).decode()

    def set_away_quote(
        self,
        symbol: str,
        bid: Price | None = None,
        ask: Price | None = None,
        *,
        bid_size: int = 100,
        ask_size: int = 100,
        market: str = "away",
    ) -> bodies.NbboView:
        """The whole quote of one other market. A side that is None is no quote."""
        body = {"bid": bid, "ask": ask, "bid_size": bid_size, "ask_size": ask_size}
        path = _instrument(symbol, f"away/{_part(market)}")
        return self._call("PUT", path, bodies.NbboView, body)

    def report_sale(self, symbol: str, price: Price, size: int = 100) -> bodies.NbboView:
        sale = {"price": price, "size": size}
        return self._call("POST", _instrument(symbol, "trades"), bodies.NbboView, sale)

    def nbbo(self, symbol: str) -> bodies.NbboView:
        return self._call("GET", _instrument(symbol, "nbbo"), bodies.NbboView)

    def away_quotes(self, symbol: str) -> dict[str, bodies.QuoteView]:
        """By market."""
        return self._call("GET", _instrument(symbol, "away"), dict[str, bodies.QuoteView])

    def quotes(self, prefix: str | None = None, limit: int | None = None) -> QuotesList:
        """The NBBO of each stock whose symbol begins with `prefix`."""
        return self._call("GET", "/v1/quotes" + _query(prefix=prefix, limit=limit), QuotesList)

    def trades(self, symbol: str) -> TradesView:
        return self._call("GET", _instrument(symbol, "trades"), TradesView)

    def chain(self, symbol: str, expiry: str | None = None) -> ChainView:
        return self._call("GET", _instrument(symbol, "chain") + _query(expiry=expiry), ChainView)

    def instruments(self, underlying: str | None = None) -> list[bodies.InstrumentView]:
        path = "/v1/instruments" + _query(underlying=underlying)
        return self._call("GET", path, list[bodies.InstrumentView])

    def instrument(self, symbol: str) -> bodies.InstrumentView:
        return self._call("GET", f"/v1/instruments/{_part(symbol)}", bodies.InstrumentView)

    def halt(self, symbol: str, reason: str | None = None) -> bodies.InstrumentView:
        """Until it is resumed. `reason` is one of Nasdaq's codes, such as T1."""
        path = _instrument(symbol, "halt")
        return self._call("POST", path, bodies.InstrumentView, {"reason": reason})

    def resume(self, symbol: str, reason: str | None = None) -> bodies.InstrumentView:
        path = _instrument(symbol, "resume")
        return self._call("POST", path, bodies.InstrumentView, {"reason": reason})

    def circuit_breaker(self) -> BreakerView:
        return self._call("GET", "/v1/circuit-breaker", BreakerView)

    def trip_circuit_breaker(self, level: BreakerLevel) -> BreakerView:
        """Halt every stock: for 15 minutes, or at level 3 for the rest of the day."""
        return self._call("POST", "/v1/circuit-breaker", BreakerView, {"level": level})

    def set_luld_state(
        self, symbol: str, state: Literal["normal", "limit", "straddle"]
    ) -> bodies.InstrumentView:
        path = _instrument(symbol, "luld")
        return self._call("PUT", path, bodies.InstrumentView, {"state": state})

    def set_exclusion(
        self, symbol: str, excluded: bool, reason: str = ""
    ) -> list[bodies.InstrumentView]:
        body = {"excluded": excluded, "reason": reason}
        return self._call(
            "PUT", _instrument(symbol, "exclusion"), list[bodies.InstrumentView], body
        )

    def set_pilot_group(self, symbol: str, group: int | str | None) -> bodies.InstrumentView:
        path = _instrument(symbol, "tick-pilot")
        return self._call("PUT", path, bodies.InstrumentView, {"group": group})

    def announce_action(
        self,
        symbol: str,
        kind: Literal["dividend", "split", "other"],
        *,
        amount: Price | None = None,
        new_shares: int | None = None,
        old_shares: int | None = None,
    ) -> bodies.ActionView:
        body = {"type": kind, "amount": amount, "new_shares": new_shares, "old_shares": old_shares}
        return self._call("POST", _instrument(symbol, "corporate-actions"), bodies.ActionView, body)

    def book(self, symbol: str, venue: str | None = None) -> bodies.BookView:
        """By default on the first venue that lists the symbol."""
        return self._call("GET", self._listing("books", symbol, venue), bodies.BookView)

    def imbalance(self, symbol: str, venue: str | None = None) -> ImbalanceView:
        """How the next cross would go if it ran now. The venue is chosen as for `book`."""
        return self._call("GET", self._listing("imbalances", symbol, venue), ImbalanceView)

    def depth(self, symbol: str, venue: str | None = None, levels: int | None = None) -> DepthView:
        """The book by price. The venue is chosen as for `book`."""
        path = self._listing("depth", symbol, venue) + _query(levels=levels)
        return self._call("GET", path, DepthView)

    def orders(
        self, client_id: str | None = None, *, limit: int | None = None, brief: bool | None = None
    ) -> list[bodies.OrderStory]:
        path = "/v1/orders" + _query(client_id=client_id, limit=limit, brief=brief)
        return self._call("GET", path, list[bodies.OrderStory])

    def enter_order(
        self,
        side: Literal["buy", "sell"],
        qty: int,
        symbol: str,
        price: Price | None = None,
        **keys: Unpack[OrderKeys],
    ) -> bodies.OrderStory:
        """An order that belongs to no session. A rule's reject is in its story."""
        body = {"side": side, "qty": qty, "symbol": symbol, "price": price, **keys}
        return self._call("POST", "/v1/orders", bodies.OrderStory, body)

    def break_trade(self, match: int, reason: BreakReason = "erroneous") -> bodies.BrokenTradeView:
        path = f"/v1/trades/{match}/break"
        return self._call("POST", path, bodies.BrokenTradeView, {"reason": reason})

    def ports(self) -> list[bodies.PortView]:
        """With addresses that this client can reach, even if a port listens on all interfaces."""
        ports = self._call("GET", "/v1/ports", list[bodies.PortView])
        for port in ports:
            if Address(port.address).host in ("0.0.0.0", "::"):
                port.address = str(Address.of(self._address.host, Address(port.address).port))
        return ports

    def port_settings(self, port: str) -> PortSettingsView:
        return self._call("GET", f"/v1/ports/{_part(port)}/settings", PortSettingsView)

    def set_port_settings(self, port: str, **keys: Unpack[PortKeys]) -> PortSettingsView:
        """A key that is left out keeps its value, and None is its default."""
        return self._call("PUT", f"/v1/ports/{_part(port)}/settings", PortSettingsView, keys)

    def sessions(self) -> list[bodies.SessionView]:
        return self._call("GET", "/v1/sessions", list[bodies.SessionView])

    def reset_session(self, port: str, login: str) -> bodies.SessionView:
        path = f"/v1/sessions/{_part(port)}/{_part(login)}/reset"
        return self._call("POST", path, bodies.SessionView)

    def clock(self) -> bodies.ClockView:
        return self._call("GET", "/v1/clock", bodies.ClockView)

    def advance_clock(self, duration: str | timedelta) -> bodies.ClockView:
        return self._call("POST", "/v1/clock", bodies.ClockView, {"advance": duration})

    def set_clock(self, time: str) -> bodies.ClockView:
        return self._call("POST", "/v1/clock", bodies.ClockView, {"set": time})

    def flow(self) -> FlowView:
        return self._call("GET", "/v1/flow", FlowView)

    def set_flow(self, enabled: bool = True, **settings: Unpack[FlowSettings]) -> FlowView:
        """Turn the live market on or off. A setting that is left out keeps its value."""
        return self._call("PUT", "/v1/flow", FlowView, {"enabled": enabled, **settings})

    def history(self) -> HistoryView:
        """How far the historical replay has got."""
        return self._call("GET", "/v1/history", HistoryView)

    def set_history_pace(
        self, *, speed: Decimal | str | int | None = None, paused: bool | None = None
    ) -> HistoryView:
        """For a running clock. What is left out keeps its value."""
        pace = {"speed": speed, "paused": paused}
        given = {key: value for key, value in pace.items() if value is not None}
        return self._call("PUT", "/v1/history", HistoryView, given)

    def fault(
        self,
        kind: FaultType,
        port: str | None = None,
        login: str | None = None,
        **keys: Unpack[FaultKeys],
    ) -> FaultView:
        """Arm a fault: by default for every login, on the one port that has a client for it."""
        body = {"type": kind, "port": port, "login": login, **keys}
        return self._call("POST", "/v1/faults", FaultView, body)

    def faults(self) -> list[FaultView]:
        return self._call("GET", "/v1/faults", list[FaultView])

    def clear_fault(self, fault: FaultView | int) -> FaultView:
        fault_id = fault.id if isinstance(fault, FaultView) else fault
        return self._call("DELETE", f"/v1/faults/{_part(str(fault_id))}", FaultView)

    def clear_faults(self) -> list[FaultView]:
        """What they held back goes out."""
        return self._call("DELETE", "/v1/faults", list[FaultView])

    def report(
        self,
        port: str | None = None,
        login: str | None = None,
        *,
        allow: Sequence[str] = (),
        strict: bool | None = None,
    ) -> Report:
        """If a client has just been shown a gap, this waits until it asks or its time is up."""
        kinds = checked_kinds([allow] if isinstance(allow, str) else allow)
        path = "/v1/report" + _query(port=port, login=login, allow=",".join(kinds), strict=strict)
        deadline_ns = time.monotonic_ns() + GRACE_NS
        while True:
            self._keep_up()
            is_last = time.monotonic_ns() > deadline_ns
            report = self._call("GET", path, Report)
            if is_last or not any(each.open_gaps for each in report.sessions):
                return report
            time.sleep(_GAP_POLL_SECONDS)

    def record_traffic(self, enabled: bool = True) -> None:
        """Of the connections that are made from now on. A reset leaves this as it is."""
        self._call("PUT", "/v1/traffic", TrafficView, {"enabled": enabled})

    def traffic(
        self,
        port: str | None = None,
        login: str | None = None,
        *,
        limit: int | None = None,
        decode: bool | None = None,
    ) -> TrafficView:
        path = "/v1/traffic" + _query(port=port, login=login, limit=limit, decode=decode)
        return self._call("GET", path, TrafficView)

    def reset(self) -> bodies.ClockView:
        return self._call("POST", "/v1/reset", bodies.ClockView)

    def _listing(self, what: str, symbol: str, venue: str | None) -> str:
        if venue is None:
            venue = next(iter(self.instrument(symbol).venues), None)
        if venue is None:
            raise RefusedError(f"no venue lists {symbol}")
        return f"/v1/venues/{_part(venue)}/{what}/{_part(symbol)}"

    def _keep_up(self) -> None:
        """Let any clients that run only when they are used answer what they have been sent."""


def _instrument(symbol: str, rest: str) -> str:
    return f"/v1/instruments/{_part(symbol)}/{rest}"


def _query(**values: str | int | bool | None) -> str:
    """Of those that are not None."""
    given = {
        key: str(value).lower() if isinstance(value, bool) else value
        for key, value in values.items()
        if value is not None
    }
    return f"?{urlencode(given, errors='replace')}" if given else ""


def _part(text: str) -> str:
    return quote(text, safe="", errors="replace")
