"""A trader on OUCH 4.2."""

from exchange.core.prices import PIP, format_price
from exchange.core.times import DAY, SECOND
from exchange.testing.clients.soup import SoupClient
from exchange.testing.traders.display import ouch_display
from exchange.testing.traders.soup import SoupTrader
from exchange.testing.traders.trader import (
    CannotCarryError,
    Clock,
    OrderView,
    Side,
    Ticket,
    capacity_letter,
    check_equity_order,
    cross_letter,
)
from protocols import ouch42
from protocols.layout import Fields, Layout

_TIMES_IN_FORCE: dict[str | None, int] = {
    None: ouch42.TIF_MARKET_HOURS,
    "day": ouch42.TIF_MARKET_HOURS,
    "system": ouch42.TIF_SYSTEM_HOURS,
    **dict.fromkeys(("ioc", "on_open", "on_close", "on_reopen"), ouch42.TIF_IOC),
}
_FOUR_BYTES = range(1 << 32)


class OuchTrader(SoupTrader):
    def __init__(self, port: str, login: str, clock: Clock, client: SoupClient) -> None:
        super().__init__(port, login, clock, client)
        self._replacements: dict[str, Ticket] = {}

    @classmethod
    def check(cls, side: Side, ticket: Ticket, now_ns: int) -> None:
        super().check(side, ticket, now_ns)
        check_equity_order(ticket)
        ouch_display(ticket)
        check_time_in_force(ticket, now_ns)
        if ticket.display_qty is not None:
            raise CannotCarryError("display_qty", "there is no reserve size")
        if ticket.offset is not None:
            raise CannotCarryError("offset", "a peg has no offset")
        if ticket.price is None and (ticket.peg or cross_letter(ticket) == "N"):
            cause = (
                "a peg needs a limit" if ticket.peg else "there is no market order outside a cross"
            )
            raise CannotCarryError("price", f"{cause}; give a price")
        price = ticket.price or 0
        if price % PIP or price // PIP not in _FOUR_BYTES:
            raise CannotCarryError("price", "a price is unsigned, in 4 bytes, in steps of 0.0001")
        if price // PIP == ouch42.MARKET_PRICE and cross_letter(ticket) != "N":
            raise CannotCarryError("price", "that number means the market price")
        for key, size in (("qty", ticket.qty), ("min_qty", ticket.min_qty or 0)):
            if size not in _FOUR_BYTES:
                raise CannotCarryError(key, "a size is unsigned, in 4 bytes")
        if len(ticket.symbol or "") > 8:
            raise CannotCarryError("symbol", "a symbol has at most 8 characters")

    def enter(self, order: OrderView) -> None:
        ticket = order.ticket
        self._orders[order.client_id] = order
        fields: Fields = {
            "token": order.client_id,
            "side": side_letter(order),
            "stock": ticket.symbol or "",
            "firm": ticket.mpid or "",
            "capacity": capacity_letter(ticket),
            "cross_type": cross_letter(ticket),
        }
        self._send(ouch42.ENTER, fields | _terms(ticket, self._clock))

    def replace(self, order: OrderView, request_id: str, ticket: Ticket) -> None:
        self._orders[request_id] = order
        self._replacements[request_id] = ticket
        tokens: Fields = {"existing_token": order.client_id, "token": request_id}
        self._send(ouch42.REPLACE, tokens | _terms(ticket, self._clock))

    def cut(self, order: OrderView, request_id: str, total: int) -> None:
        self._send(ouch42.CANCEL, {"token": order.client_id, "shares": total})

    def trade_now(self, order: OrderView) -> None:
        self._send(ouch42.TRADE_NOW, {"token": order.client_id})

    def read_report(self) -> str:
        report = ouch42.decode_outbound(self._receive())
        self.received += 1
        order = self._orders.get(str(report.get("token")))
        if order is not None:
            self._apply(order, report)
        name = ouch42.OUTBOUND[str(report.pop("type"))].name
        if "price" in report:
            report["price"] = format_price(int(report["price"]) * PIP)
        del report["timestamp"]
        return " ".join([name, *(f"{key}={value}" for key, value in report.items() if value != "")])

    def _apply(self, order: OrderView, report: Fields) -> None:
        kind = report["type"]
        if kind == "J":
            # A rejected Replace leaves the order as it was.
            if self._replacements.pop(str(report["token"]), None) is None:
                order.status = "rejected"
        elif kind in ("A", "U"):
            order.client_id, order.leaves = str(report["token"]), int(report["shares"])
            order.ticket = self._replacements.pop(order.client_id, order.ticket)
            order.status = "open" if order.leaves else "filled" if order.filled else "cancelled"
        else:
            self._apply_change(order, report, "shares")

    def _send(self, layout: Layout, fields: Fields) -> None:
        self._client.send(layout.encode(fields))
        self.sent += 1


def side_letter(order: OrderView) -> str:
    short = order.ticket.short
    return "B" if order.side == "buy" else "E" if short == "exempt" else "T" if short else "S"


def _terms(ticket: Ticket, clock: Clock) -> Fields:
    return {
        "shares": ticket.qty,
        "price": ouch42.MARKET_PRICE if ticket.price is None else ticket.price // PIP,
        "tif": _time_in_force(ticket, clock),
        "display": ouch_display(ticket),
        "iso": "y" if ticket.trade_at_iso else "Y" if ticket.iso else "N",
        "min_qty": ticket.min_qty or 0,
    }


def _time_in_force(ticket: Ticket, clock: Clock) -> int:
    if ticket.expire is None:
        return _TIMES_IN_FORCE[ticket.tif]
    return seconds_left(ticket.expire, clock)


def seconds_left(expire: int, clock: Clock) -> int:
    # Only the replace of an order that has already expired can have no time left.
    return max(1, (expire - clock() % DAY) // SECOND)


def check_time_in_force(ticket: Ticket, now_ns: int) -> None:
    if ticket.tif == "gtc":
        raise CannotCarryError("tif", "no order outlives the day")
    if ticket.expire is not None:
        left_ns = ticket.expire - now_ns % DAY
        if left_ns <= 0 or left_ns % SECOND:
            cause = "an order lives a whole number of seconds, at least one, from when it is sent"
            raise CannotCarryError("expire", cause)
