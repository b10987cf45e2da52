"""What the traders on both versions of OUCH share: the session, and some reports."""

from msgspec.structs import replace

from exchange.core.prices import PIP
from exchange.testing.clients.soup import SoupClient
from exchange.testing.traders.trader import Clock, OrderView, Trader
from protocols.layout import Fields


class SoupTrader(Trader):
    def __init__(self, port: str, login: str, clock: Clock, client: SoupClient) -> None:
        super().__init__(port, login, clock)
        self._client = client

    def has_report(self, seconds: float = 0) -> bool:
        return self._client.has_message(seconds)

    def reconnect(self) -> bool:
        self._client.reconnect()
        return True

    def begin_day(self) -> None:
        self._client.begin_day()

    def send_again(self, count: int) -> None:
        self._client.send_again(count)

    def keep_alive(self) -> None:
        self._client.keep_alive()

    def close(self) -> None:
        self._client.close()

    def _receive(self) -> bytes:
        message = self._client.receive()
        self.on_report(message)
        return message

    def _apply_change(self, order: OrderView, report: Fields, qty_field: str) -> None:
        """Canceled, AIQ Canceled, Executed or Broken Trade. Any other report changes nothing."""
        kind = report["type"]
        if kind in ("C", "D"):
            decrement = int(report["decrement"])
            order.leaves -= decrement
            order.status = "open" if order.leaves else "cancelled"
            if kind == "C":
                order.ticket = replace(order.ticket, qty=order.ticket.qty - decrement)
        elif kind == "E":
            qty, price = int(report[qty_field]), int(report["price"]) * PIP
            order.leaves -= qty
            order.filled += qty
            order.status = "open" if order.leaves else "filled"
            self._record_fill(order, int(report["match"]), qty, price, str(report["liquidity"]))
        elif kind == "B":
            match = int(report["match"])
            self._record_break(order, match)
            # Broken shares leave the total, or else a later replace would reopen them.
            order.ticket = replace(order.ticket, qty=order.ticket.qty - order.traded.get(match, 0))
