"""Plays one scenario against a fresh venue, over real sockets."""

from contextlib import ExitStack, closing, suppress
from itertools import count
from typing import cast

from msgspec.structs import replace

from exchange.control.views import optional_price
from exchange.server.background import BackgroundServer
from exchange.settings.config import InstrumentConfig
from exchange.settings.errors import InvalidValueError
from exchange.settings.faults import OPTIONAL_KEYS, FaultRequest
from exchange.settings.handling import DEFAULT_MPID
from exchange.settings.values import WireText, padded
from exchange.testing.clients.control_http import RefusedError
from exchange.testing.clients.wire import ClientError
from exchange.testing.harness.venue import Venue
from exchange.testing.scenarios import schema
from exchange.testing.scenarios.expectations import Heard, PlayedOrder, differences
from exchange.testing.scenarios.load import Run
from exchange.testing.scenarios.market_steps import move_market
from exchange.testing.scenarios.quote_steps import MAIN_PORT, CancelQuotesStep, MakerStep, QuoteStep
from exchange.testing.scenarios.setup import default_symbol
from exchange.testing.story_text import story_text
from exchange.testing.traders.connect import connect, default_tif_is_day, trades_options
from exchange.testing.traders.pillar import PillarTrader, QuoteView
from exchange.testing.traders.recovery import LogonRefusedError, catch_up
from exchange.testing.traders.trader import OrderView, Side, Trader

_LOGIN = "RUNNER"
# An OUCH token has 14 characters, and a replace adds a number to the order's.
_MAX_ID_ON_WIRE = 7


def play(run: Run) -> str | None:
    """None if it passed, and otherwise what went wrong."""
    with ExitStack() as stack:
        server = stack.enter_context(BackgroundServer(run.config))
        control = stack.enter_context(Venue(server.control_address))
        player = _Player(run, control, stack)
        for index, step in enumerate(run.scenario.steps):
            [(key, action)] = step.actions()
            path = ("steps", index, key)
            try:
                failure = player.perform(step.side(), action)
            except RefusedError as error:
                raise run.document.error(InvalidValueError(path, str(error))) from None
            except ClientError as error:
                failure = str(error)
            if failure:
                note = run.closure_note(index)
                return f"{run.document.place(path)}: {failure}" + (f"\n\n{note}" if note else "")
    return None


class _Player:
    def __init__(self, run: Run, control: Venue, stack: ExitStack) -> None:
        self._config = run.config
        self._symbol = run.scenario.instrument.symbol
        self._control = control
        self._stack = stack
        self._ports = {port.name: port for port in control.ports()}
        self._traders: dict[str, Trader] = {}
        self._orders: dict[str, PlayedOrder] = {}
        self._numbers = count(1)
        self._broken: set[int] = set()
        self._fills_on_cue = False

    def perform(self, side: Side, action: object) -> str | None:
        match action:
            case schema.Expectation():
                return self._expect(action)
            case schema.OrderStep():
                self._enter(side, action)
            case schema.CancelStep() | schema.ReduceStep() | schema.ReplaceStep():
                self._amend(action)
            case schema.TradeNowStep():
                order = self._orders[action.id]
                self._traders[order.port].trade_now(order.view)
            case schema.BreakStep():
                if (match := self._latest_match(action)) is None:
                    return f"{action.taker} and {action.maker} have no trade to break"
                self._control.break_trade(match, action.reason)
                self._broken.add(match)
            case schema.FillStep() | schema.VenueCancelStep():
                if failure := self._be_the_other_side(action):
                    return failure
            case FaultRequest():
                self._arm(action)
            case schema.ClearFaultsStep():
                self._control.clear_faults()
            case QuoteStep():
                self._maker(action).quote(self._mpid(action), self._quote(action))
            case list():
                self._mass_quote(action)
            case CancelQuotesStep():
                request_id, mpid = self._new_id("cancel", action.port), self._mpid(action)
                self._maker(action).cancel_quotes(
                    request_id, mpid, action.symbol, action.underlying
                )
            case _:
                move_market(self._control, action, self._config.instruments[0])
        catch_up(self._control, self._traders.values())
        return None

    def _enter(self, side: Side, step: schema.OrderStep) -> None:
        port = self._ports[step.port]
        tif = step.tif
        if tif is None and step.expire is None:
            tif = "day" if default_tif_is_day(self._control, port) else "system"
        symbol = padded(step.symbol or default_symbol(self._config, step.port))
        ticket = replace(step, symbol=WireText(symbol), tif=tif)
        view = OrderView(self._wire_id(step.id, step.port), side, ticket)
        self._orders[step.id] = PlayedOrder(view, step.port, port.venue or "")
        self._trader(step.port).enter(view)

    def _amend(self, step: schema.CancelStep | schema.ReduceStep | schema.ReplaceStep) -> None:
        order = self._orders[step.id]
        request_id = self._new_id(step.id, order.port)
        trader, view = self._traders[order.port], order.view
        if isinstance(step, schema.ReplaceStep):
            trader.replace(view, request_id, replace(view.ticket, **step.changes()))
        else:
            trader.cut(view, request_id, step.qty if isinstance(step, schema.ReduceStep) else 0)

    def _be_the_other_side(self, step: schema.FillStep | schema.VenueCancelStep) -> str | None:
        """An order that is no longer there to act on is the scenario's failure, not bad input."""
        stories = self._orders[step.id].stories(self._control)
        if not stories:
            return f"{step.id} has not reached the venue"
        try:
            if isinstance(step, schema.FillStep):
                self._fills_on_cue = True
                self._control.fill(stories[0], step.qty, optional_price(step.price))
            else:
                self._control.cancel(stories[0], step.qty)
        except RefusedError as error:
            return f"{error}\n\n{story_text(replace(stories[0], client_id=step.id))}"
        return None

    def _arm(self, fault: FaultRequest) -> None:
        port = fault.port or MAIN_PORT
        # With no session yet, a fault such as disconnect would wait, and strike at a later step.
        if fault.type != "refuse_logon":
            with suppress(LogonRefusedError):
                self._trader(port)
        self._fills_on_cue |= fault.type == "fill_ahead"
        keys = {key: getattr(fault, key) for key in OPTIONAL_KEYS}
        keys["by"] = None if fault.by is None else f"{fault.by}ns"
        self._control.fault(fault.type, port, **keys)

    def _latest_match(self, step: schema.BreakStep) -> int | None:
        taker, maker = self._orders[step.taker].view, self._orders[step.maker].view
        return max((taker.traded.keys() & maker.traded.keys()) - self._broken, default=None)

    def _mass_quote(self, steps: list[QuoteStep]) -> None:
        quotes = [self._quote(step) for step in steps]
        request_id = self._new_id("mass", steps[0].port)
        self._maker(steps[0]).mass_quote(request_id, self._mpid(steps[0]), quotes)

    def _quote(self, step: QuoteStep) -> QuoteView:
        symbol, quote_id = step.symbol or self._symbol, self._wire_id(step.id, step.port)
        listed = next((each for each in self._config.instruments if each.symbol == symbol), None)
        underlying = (listed or InstrumentConfig(symbol=symbol)).underlying_symbol()
        quote = QuoteView(quote_id, symbol, underlying, [])
        for order_id, (side, ticket) in step.sides(symbol).items():
            view = OrderView(quote_id, side, ticket)
            quote.sides.append(view)
            self._orders[order_id] = PlayedOrder(
                view, step.port, self._ports[step.port].venue or ""
            )
        return quote

    def _maker(self, step: MakerStep) -> PillarTrader:
        return cast("PillarTrader", self._trader(step.port))

    def _mpid(self, step: MakerStep) -> str:
        return step.mpid or self._config.ports[step.port].mpid or DEFAULT_MPID

    def _expect(self, expectation: schema.Expectation) -> str | None:
        fills = [fill for trader in self._traders.values() for fill in trader.fills]
        for trader in self._traders.values():
            trader.fills.clear()
        symbol = expectation.symbol or self._symbol
        behind = {port for port, trader in self._traders.items() if trader.is_behind}
        wire = Heard(fills, self._fills_on_cue, behind)
        found = differences(expectation, symbol, self._orders, wire, self._control)
        if not found.lines:
            return None
        stories = [
            story_text(replace(story, client_id=order_id))
            for order_id in found.order_ids
            for story in self._orders[order_id].stories(self._control)
        ]
        return "\n\n".join(["\n  ".join(["the expectation failed", *found.lines]), *stories])

    def _trader(self, port: str) -> Trader:
        if port not in self._traders:
            [settings] = [each for name, each in self._config.ports.items() if name == port]
            login = settings.logins[0] if settings.logins else None
            username, password = (login.username, login.password or "") if login else (_LOGIN, "")
            trader = connect(self._control, self._ports[port], username, password)
            self._traders[port] = self._stack.enter_context(closing(trader))
        return self._traders[port]

    def _wire_id(self, order_id: str, port: str) -> str:
        return order_id if _fits_on_wire(order_id) else self._new_id(order_id, port)

    def _new_id(self, order_id: str, port: str) -> str:
        """An id that goes on the wire as it is has only letters and digits, so none can clash.

        An OUCH token has no punctuation, and a ClOrdID on Cboe has no space.
        """
        mark = "-" if trades_options(self._ports[port]) else " "
        return f"{order_id if _fits_on_wire(order_id) else 'order'}{mark}{next(self._numbers)}"


def _fits_on_wire(order_id: str) -> bool:
    return order_id.isascii() and order_id.isalnum() and len(order_id) <= _MAX_ID_ON_WIRE
