"""A trader on OUCH 5.0. An order's `client_id` is its ClOrdID, and the trader numbers requests."""

from collections import deque

from exchange.control.bodies import SessionView
from exchange.core.prices import PIP, format_price
from exchange.testing.clients.soup import SoupClient
from exchange.testing.traders.ouch import side_letter
from exchange.testing.traders.ouch50_tickets import check_ticket, entry_tags, order_fields
from exchange.testing.traders.soup import SoupTrader
from exchange.testing.traders.trader import (
    CannotCarryError,
    Clock,
    OrderView,
    Side,
    Ticket,
    capacity_letter,
    cross_letter,
)
from protocols import ouch50
from protocols.layout import Fields, Layout

_PRICES = ("price", "PegOffset", "DisplayPrice")


class Ouch50Trader(SoupTrader):
    def __init__(self, port: str, login: str, clock: Clock, client: SoupClient) -> None:
        super().__init__(port, login, clock, client)
        self._next_ref: int | None = 1
        self._refs: dict[str, int] = {}
        self._by_ref: dict[int, OrderView] = {}
        self._replacements: dict[int, Ticket] = {}
        # Reports that came ahead of the answer to an Account Query.
        self._unread: deque[bytes] = deque()

    @classmethod
    def check(cls, side: Side, ticket: Ticket, now_ns: int) -> None:
        super().check(side, ticket, now_ns)
        check_ticket(ticket, now_ns)

    def skip_earlier_messages(self, session: SessionView) -> None:
        super().skip_earlier_messages(session)
        if session.messages_handled:
            self._next_ref = None

    def enter(self, order: OrderView) -> None:
        ticket = order.ticket
        fields: Fields = {
            "ref": self._number(order, order.client_id),
            "cl_ord_id": order.client_id,
            "side": side_letter(order),
            "symbol": ticket.symbol or "",
            "capacity": capacity_letter(ticket),
            "cross_type": _cross_type(ticket),
        }
        self._send(ouch50.ENTER, fields | entry_tags(ticket) | order_fields(ticket, self._clock))

    def replace(self, order: OrderView, request_id: str, ticket: Ticket) -> None:
        orig_ref, ref = self._refs[order.client_id], self._number(order, request_id)
        self._replacements[ref] = ticket
        names: Fields = {"orig_ref": orig_ref, "ref": ref, "cl_ord_id": request_id}
        self._send(ouch50.REPLACE, names | order_fields(ticket, self._clock, order.ticket))

    def cut(self, order: OrderView, request_id: str, total: int) -> None:
        self._send(ouch50.CANCEL, {"ref": self._refs[order.client_id], "qty": total})

    def trade_now(self, order: OrderView) -> None:
        raise CannotCarryError("trade_now", "Trade Now is only an attribute of an order")

    def has_report(self, seconds: float = 0) -> bool:
        return bool(self._unread) or super().has_report(seconds)

    def read_report(self) -> str:
        report = ouch50.decode_outbound(self._unread.popleft() if self._unread else self._receive())
        self.received += 1
        order = None if "UserRefIdx" in report else self._by_ref.get(int(report.get("ref", 0)))
        if order is not None:
            self._apply(order, report)
        name = ouch50.OUTBOUND[str(report.pop("type"))].name
        for key in report.keys() & _PRICES:
            report[key] = format_price(int(report[key]) * PIP)
        if name == ouch50.REJECTED.name:
            report["reason"] = f"0x{report['reason']:04X}"
        shown = [key for key in report if report[key] != "" and key not in ("timestamp", "alen")]
        return " ".join([name, *(f"{key}={report[key]}" for key in shown)])

    def _apply(self, order: OrderView, report: Fields) -> None:
        kind, ref = report["type"], int(report["ref"])
        if kind == "J":
            # A rejected Replace leaves the order as it was.
            if self._replacements.pop(ref, None) is None:
                order.status = "rejected"
        elif kind in ("A", "U"):
            order.client_id, order.leaves = str(report["cl_ord_id"]), int(report["qty"])
            order.ticket = self._replacements.pop(ref, order.ticket)
            order.status = "open" if order.leaves else "filled" if order.filled else "cancelled"
        else:
            self._apply_change(order, report, "qty")

    def _number(self, order: OrderView, client_id: str) -> int:
        ref = self._next_ref or self._ask_for_next_ref()
        self._next_ref = ref + 1
        self._refs[client_id], self._by_ref[ref] = ref, order
        return ref

    def _ask_for_next_ref(self) -> int:
        self._send(ouch50.QUERY, {})
        while (message := self._receive())[:1] != b"Q":
            self._unread.append(message)
        self.received += 1
        return int(ouch50.decode_outbound(message)["next_ref"])

    def _send(self, layout: Layout, fields: Fields) -> None:
        self._client.send(ouch50.encode(layout, fields))
        self.sent += 1


def _cross_type(ticket: Ticket) -> str:
    letter = cross_letter(ticket)
    return "R" if letter == "N" and (ticket.retail or ticket.rpi) else letter
