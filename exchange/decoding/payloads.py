"""One OUCH or ITCH message, with its codes named and its prices and times written out."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Literal

from exchange.core.times import DAY, SECOND
from exchange.decoding import binary_codes
from exchange.decoding.messages import Field, Message
from protocols import itch50, ouch42, ouch50
from protocols.layout import Fields, Layout, MalformedMessageError

Carried = Literal["ouch42", "ouch50", "itch", "glimpse"]

# By field name, the decimals of each price.
_PRICES = {
    **dict.fromkeys(("price", "ref_price", "far_price", "near_price", "min_price", "max_price"), 4),
    **dict.fromkeys(("upper", "lower", "upper_collar", "lower_collar"), 4),
    **dict.fromkeys(("PegOffset", "DiscretionPrice", "DiscretionPegOffset", "DisplayPrice"), 4),
    **dict.fromkeys(("level1", "level2", "level3"), 8),
}
# By field name, the nanoseconds in each time's unit.
_TIMES = {"timestamp": 1, "near_time": 1, "release_seconds": SECOND}


@dataclass(frozen=True)
class Codec:
    """One protocol in one direction."""

    protocol: str
    layouts: dict[str, Layout]
    decode: Callable[[bytes], Fields]
    codes: binary_codes.Codes
    market_prices: Container[int] = ()

    def read(self, payload: bytes) -> Message:
        letter = payload[:1].decode("latin-1")
        name = self.layouts[letter].name if letter in self.layouts else "Unknown"
        message = Message(self.protocol, letter, name)
        try:
            fields = self.decode(payload)
        except MalformedMessageError as error:
            message.problems.append(str(error))
            message.unreadable = True
        else:
            del fields["type"]
            message.fields = [self._field(letter, *each) for each in fields.items()]
        return message

    def fits(self, payload: bytes) -> bool:
        """Lengths alone do not tell the protocols apart, so text and times must make sense too."""
        try:
            fields = self.decode(payload)
        except MalformedMessageError:
            return False
        texts = (value for value in fields.values() if isinstance(value, str))
        return int(fields.get("timestamp", 0)) < DAY and all(map(str.isprintable, texts))

    def _field(self, letter: str, name: str, value: int | str) -> Field:
        if name in _PRICES:
            meaning = "market" if int(value) in self.market_prices else ""
            return Field(name, _price(int(value), _PRICES[name]), meaning)
        if name in _TIMES:
            return Field(name, _time(int(value) * _TIMES[name]))
        table = self.codes.get(name) or self.codes.get(f"{letter}.{name}")
        return Field(name, value, table.get(str(value), "") if table else "")


def _price(amount: int, decimals: int) -> str:
    dollars, fraction = divmod(abs(amount), 10**decimals)
    digits = f"{fraction:0{decimals}}".rstrip("0")
    return f"{'-' if amount < 0 else ''}{dollars}.{digits:0<2}"


def _time(since_midnight_ns: int) -> str:
    seconds, fraction = divmod(since_midnight_ns, SECOND)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}.{fraction:09}"


_ITCH_LAYOUTS = itch50.LAYOUTS | {"G": itch50.END_OF_SNAPSHOT}
_OUCH42 = (binary_codes.OUCH42, (ouch42.MARKET_PRICE,))
_OUCH50 = (binary_codes.OUCH50, ouch50.MARKET_PRICES)

ITCH = Codec("itch", _ITCH_LAYOUTS, itch50.decode, binary_codes.ITCH)
# OUCH 5.0 comes first: its appendage states its own length, so it seldom fits by chance.
INBOUND = {
    "ouch50": Codec("ouch50", ouch50.INBOUND, ouch50.decode_inbound, *_OUCH50),
    "ouch42": Codec("ouch42", ouch42.INBOUND, ouch42.decode_inbound, *_OUCH42),
}
OUTBOUND = {
    "ouch50": Codec("ouch50", ouch50.OUTBOUND, ouch50.decode_outbound, *_OUCH50),
    "ouch42": Codec("ouch42", ouch42.OUTBOUND, ouch42.decode_outbound, *_OUCH42),
    "itch": ITCH,
}
