"""The routes. Each runs inside one batch, so its events are with the sessions before it replies."""

from collections.abc import Mapping
from typing import Any

from exchange import build
from exchange.control import bodies
from exchange.control.day_routes import DAY_ROUTES, DayControl
from exchange.control.fault_routes import FAULT_ROUTES, FaultControl
from exchange.control.flow_routes import FLOW_ROUTES, FlowControl
from exchange.control.instrument_routes import InstrumentControl
from exchange.control.latest_orders import LatestOrders
from exchange.control.market_routes import MARKET_ROUTES, MarketControl
from exchange.control.order_routes import ORDER_ROUTES, OrderControl
from exchange.control.port_routes import PORT_ROUTES, PortControl
from exchange.control.report_routes import REPORT_ROUTES, ReportControl
from exchange.control.route import NotFoundError, Route, whole_number
from exchange.control.traffic.recorder import Recorder
from exchange.control.traffic.routes import TRAFFIC_ROUTES, TrafficControl
from exchange.control.views import book_view
from exchange.core.commands import BreakTrade
from exchange.core.prices import format_price
from exchange.gateways.fix.port import FixPort
from exchange.settings.errors import InvalidValueError, unknown
from exchange.simulator import Simulator


class Control(
    DayControl,
    InstrumentControl,
    MarketControl,
    OrderControl,
    PortControl,
    FaultControl,
    FlowControl,
    ReportControl,
    TrafficControl,
):
    """`addresses` says where each port listens, once it does."""

    def __init__(
        self, simulator: Simulator, addresses: Mapping[str, str], recorder: Recorder | None = None
    ) -> None:
        super().__init__(simulator)
        self._addresses = addresses
        self._latest_orders = LatestOrders()
        self._recorder = recorder or Recorder(simulator.config)

    def health(self) -> bodies.Health:
        return bodies.Health("ok", build.version(), build.kind())

    def book(self, venue: str, symbol: str) -> bodies.BookView:
        return book_view(self._desk(venue, symbol))

    def break_trade(self, match: str, body: bodies.BreakRequest) -> bodies.BrokenTradeView:
        hub = self._simulator.hub
        number = whole_number(match) or 0
        if not 0 < number <= hub.engine.ledger.last_match:
            raise NotFoundError(f"there has been no trade with the match number {match!r}")
        fills = hub.history.fills_of(number)
        if not fills:
            raise NotFoundError(f"trade {number} is too old: history no longer has its orders")
        if number in hub.history.broken_matches:
            raise InvalidValueError((), f"trade {number} is already broken")
        hub.submit(BreakTrade(hub.now_ns, fills, body.reason))
        fill = fills[0][0]
        qty = sum(each.fill_qty for each, _ in fills) // 2
        price = format_price(fill.fill_price)
        return bodies.BrokenTradeView(
            number, fill.terms.origin.venue, fill.terms.symbol, qty, price
        )

    def ports(self) -> list[bodies.PortView]:
        ports, settings = self._simulator.ports, self._simulator.config
        return [
            bodies.PortView(
                name=str(name),
                protocol=config.protocol,
                venue=ports[name].venue or None,
                address=self._addresses[name],
                comp_id=port.comp_id if isinstance(port := ports[name], FixPort) else None,
                dialect=(
                    settings.venue_settings(config).dialect if isinstance(port, FixPort) else None
                ),
                tls=config.tls is not None,
                drop_copy=config.drop_copy is not None,
                destinations=[str(each) for each in config.destinations()],
            )
            for name, config in settings.ports.items()
        ]

    def sessions(self) -> list[bodies.SessionView]:
        summaries: list[dict[str, Any]] = [
            {"port": port.name, "protocol": port.protocol, "venue": port.venue, **summary}
            for port in self.ports()
            for summary in self._simulator.ports[port.name].sessions_and_refusals()
        ]
        return [bodies.SessionView(**summary) for summary in summaries]

    def reset_session(self, port: str, login: str) -> bodies.SessionView:
        ports = self._simulator.ports
        if port not in ports:
            raise NotFoundError(unknown("port", port, ports))
        try:
            ports[port].reset_session(login)
        except KeyError:
            raise NotFoundError(unknown("login", login, self._sessions_of(port))) from None
        except ValueError as error:
            raise InvalidValueError((), str(error)) from None
        return self._sessions_of(port)[login]

    def _sessions_of(self, port: str) -> dict[str, bodies.SessionView]:
        return {
            each.login: each
            for each in self.sessions()
            if each.port == port and each.login is not None and each.state != "refused"
        }

    def reset(self) -> bodies.ClockView:
        self._simulator.reset()
        self._latest_orders.forget()
        return self.clock()


_SYMBOL = "/v1/instruments/{symbol}"
ROUTES = (
    Route("GET", "/health", Control.health, "Whether the venue is up, and which build it is"),
    Route("GET", "/v1/instruments", Control.instruments, "Every instrument", ("underlying",)),
    Route("GET", _SYMBOL, Control.instrument, "One instrument, its venues and its state"),
    Route("POST", _SYMBOL + "/halt", Control.halt, "Halt it, and its options", needs_body=False),
    Route("POST", _SYMBOL + "/resume", Control.resume, "End its halt", needs_body=False),
    Route("PUT", _SYMBOL + "/luld", Control.set_luld_state, "Force a Limit Up-Limit Down state"),
    Route("PUT", _SYMBOL + "/exclusion", Control.set_exclusion, "Exclude it from price checks"),
    Route("PUT", _SYMBOL + "/tick-pilot", Control.set_pilot_group, "Set the Tick Size Pilot group"),
    Route("POST", _SYMBOL + "/corporate-actions", Control.announce_action, "Announce an action"),
    Route("PUT", _SYMBOL + "/away/{market}", Control.set_away_quote, "Set another market's quote"),
    Route("POST", _SYMBOL + "/trades", Control.report_sale, "Report a sale on another market"),
    Route("GET", _SYMBOL + "/nbbo", Control.nbbo, "The NBBO and the last sale"),
    Route("GET", "/v1/venues/{venue}/books/{symbol}", Control.book, "All orders, in priority"),
    Route(
        "POST", "/v1/trades/{match}/break", Control.break_trade, "Break a trade", needs_body=False
    ),
    Route("GET", "/v1/ports", Control.ports, "Each port and its address"),
    Route("GET", "/v1/sessions", Control.sessions, "Each session's state and counts"),
    Route("POST", "/v1/sessions/{port}/{login}/reset", Control.reset_session, "Restart numbers"),
    Route("POST", "/v1/reset", Control.reset, "Go back to the state at start"),
    *DAY_ROUTES,
    *MARKET_ROUTES,
    *ORDER_ROUTES,
    *PORT_ROUTES,
    *FAULT_ROUTES,
    *FLOW_ROUTES,
    *REPORT_ROUTES,
    *TRAFFIC_ROUTES,
)
