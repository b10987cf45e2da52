"""The venue's record of wire traffic, decoded for the report of a failed test."""

from exchange.control.traffic.routes import ConnectionTraffic, TrafficView
from exchange.decoding.connection import ConnectionDecoder
from exchange.decoding.messages import Field, Message
from exchange.decoding.rendering import as_text, escaped

# A Mold packet has many messages.
MAX_LINES_PER_CONNECTION = 100

_FIX_ENVELOPE = (8, 9, 10, 35, 49, 52, 56)


def traffic_text(traffic: TrafficView) -> str:
    """All connections' messages, in the order in which the venue read and wrote them."""
    lines = [line for each in traffic.connections for line in _lines(each)]
    return "\n".join(text for _, text in sorted(lines, key=lambda line: line[0]))


def _lines(connection: ConnectionTraffic) -> list[tuple[float, str]]:
    # Nothing else shows that a Mold port has a receiver.
    if connection.protocol == "mold" and all(m.sender == "venue" for m in connection.messages):
        return []
    decoder = ConnectionDecoder(connection.protocol)
    login, port = escaped(connection.login or "client"), connection.port
    lines: list[tuple[float, str]] = []
    for message in connection.messages:
        is_to_venue = message.sender == "client"
        if message.data is None:
            decoder.miss(is_to_venue)
            texts = [f"[{message.note}]"]
        else:
            data = message.data.encode("latin-1")
            texts = [_text(each, data) for each in decoder.read(is_to_venue, data)]
        arrow = "->" if is_to_venue else "<-"
        lines += [(message.place, f"{login} {arrow} {port}  {text}") for text in texts]
    lines = lines[-MAX_LINES_PER_CONNECTION:]
    if connection.unfinished_bytes:
        note = f"[{connection.unfinished_bytes:,} bytes that make no whole message]"
        lines.append((lines[-1][0] if lines else float("inf"), f"{login} -> {port}  {note}"))
    return lines


def _text(message: Message, data: bytes) -> str:
    if message.protocol == "json":
        return escaped(data.decode("latin-1").rstrip("\n"))
    return _fix_line(message) if message.protocol == "fix" else as_text(message)


def _fix_line(message: Message) -> str:
    fields = [_fix_field(each) for each in message.fields if each.tag not in _FIX_ENVELOPE]
    problems = [f"! {problem}" for problem in message.problems]
    return escaped(" ".join([f"{message.name}:", *fields, *problems]))


def _fix_field(field: Field) -> str:
    name = f"{field.name}({field.tag})" if field.name else field.tag
    return f"{name}={field.value}" + (f" ({field.meaning})" if field.meaning else "")
