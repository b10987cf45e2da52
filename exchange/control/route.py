"""What each group of routes is made of."""

from collections.abc import Callable
from dataclasses import dataclass

from exchange.core.desk import Desk
from exchange.core.tape import Tape
from exchange.settings.config import PortConfig
from exchange.settings.errors import InvalidValueError, unknown
from exchange.settings.instrument_checks import check_stock
from exchange.settings.values import padded
from exchange.simulator import Simulator


class NotFoundError(Exception):
    pass


class Handlers:
    def __init__(self, simulator: Simulator) -> None:
        self._simulator = simulator

    def _desk(self, venue: str, symbol: str) -> Desk:
        venues = self._simulator.hub.engine.venues
        if venue not in venues:
            raise NotFoundError(unknown("venue", venue, venues))
        desks, symbol = venues[venue].desks, padded(symbol)
        if symbol in desks:
            return desks[symbol]
        if symbol in self._simulator.hub.engine.tapes:
            raise NotFoundError(f"{venue} does not list {symbol}")
        raise NotFoundError(unknown("symbol", symbol, desks))

    def _tape(self, symbol: str) -> Tape:
        tapes, symbol = self._simulator.hub.engine.tapes, padded(symbol)
        if symbol not in tapes:
            raise NotFoundError(unknown("symbol", symbol, tapes))
        return tapes[symbol]

    def _stock(self, symbol: str, why: str) -> Tape:
        tape = self._tape(symbol)
        check_stock(tape.instrument, why, ())
        return tape

    def _order_port(self, name: str) -> PortConfig:
        """With the settings that are in force."""
        chosen = self._simulator.port_switch.chosen
        ports = {each: port for each, port in chosen.items() if port.drop_copy is None}
        if name in ports:
            return ports[name]
        if name in self._simulator.ports:
            raise InvalidValueError(("port",), f"{name} takes no orders")
        raise NotFoundError(unknown("port", name, ports))


def whole_number(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


def count_in(parameter: str, text: str, most: int) -> int:
    count = whole_number(text)
    if count is None or not 1 <= count <= most:
        raise InvalidValueError((parameter,), f"{text!r} is not a number from 1 to {most}")
    return count


def switch_in(parameter: str, text: str) -> bool:
    if text not in ("true", "false"):
        raise InvalidValueError((parameter,), f"{text!r} is not true or false")
    return text == "true"


@dataclass(frozen=True)
class Route:
    """The handler's annotations give the types of the body and of the reply."""

    method: str
    path: str
    handler: Callable[..., object]
    summary: str
    query: tuple[str, ...] = ()
    needs_body: bool = True
