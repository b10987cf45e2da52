"""A SoupBinTCP conversation: what either end sent, or both in turn."""

from exchange.decoding import binary_codes
from exchange.decoding.messages import MASK, DecodeError, Field, Message
from exchange.decoding.payloads import INBOUND, OUTBOUND, Carried, Codec
from protocols.layout import MalformedMessageError
from protocols.soup import packets

PACKET_NAMES = {
    packets.LOGIN_REQUEST: "Login Request",
    packets.LOGIN_ACCEPTED: "Login Accepted",
    packets.LOGIN_REJECTED: "Login Rejected",
    packets.SEQUENCED: "Sequenced Data",
    packets.UNSEQUENCED: "Unsequenced Data",
    packets.SERVER_HEARTBEAT: "Server Heartbeat",
    packets.CLIENT_HEARTBEAT: "Client Heartbeat",
    packets.END_OF_SESSION: "End of Session",
    packets.LOGOUT_REQUEST: "Logout Request",
    packets.DEBUG: "Debug",
}
_ACCEPTED_BYTES = 30


class SoupStream:
    """No login names the protocol inside, so the first message that fits one settles it."""

    def __init__(self, carried: Carried | None = None) -> None:
        self._protocol: str | None = "itch" if carried == "glimpse" else carried
        self._next_sequence: int | None = None

    def read(self, packet: bytes) -> Message:
        """`packet` is without its length."""
        kind, payload = packet[:1], packet[1:]
        if kind not in PACKET_NAMES:
            what = f"the type {kind.decode('latin-1')!a}" if kind else "a length of 0"
            raise DecodeError(f"no SoupBinTCP packet has {what}")
        message = Message("soup", kind.decode(), PACKET_NAMES[kind])
        try:
            if kind in (packets.SEQUENCED, packets.UNSEQUENCED):
                message = self._carried(OUTBOUND if kind == packets.SEQUENCED else INBOUND, payload)
            else:
                message.fields = self._session_fields(kind, payload)
        except MalformedMessageError as error:
            message.problems.append(str(error))
            message.unreadable = True
        if kind == packets.SEQUENCED and self._next_sequence is not None:
            message.sequence = self._next_sequence
            self._next_sequence += 1
        return message

    def _carried(self, codecs: dict[str, Codec], payload: bytes) -> Message:
        if self._protocol is not None:
            if self._protocol not in codecs:
                raise MalformedMessageError("a client of ITCH or GLIMPSE sends no data")
            return codecs[self._protocol].read(payload)
        codec = next((each for each in codecs.values() if each.fits(payload)), None)
        if codec is None:
            letter = payload[:1].decode("latin-1")
            raise MalformedMessageError(
                f"its {len(payload)} bytes of type {letter!a} fit none of {', '.join(codecs)}"
            )
        message = codec.read(payload)
        if codec.protocol != "itch" and message.type == "S":
            # Both versions of OUCH open the day with this message, in the same bytes.
            message.protocol = "ouch"
        else:
            self._protocol = codec.protocol
        return message

    def _session_fields(self, kind: bytes, payload: bytes) -> list[Field]:
        text = payload.decode("latin-1")
        if kind == packets.LOGIN_REQUEST:
            return _login_fields(payload)
        if kind == packets.LOGIN_ACCEPTED:
            if len(payload) != _ACCEPTED_BYTES or not payload[10:].strip(b" ").isdigit():
                raise MalformedMessageError("it is not a session and a sequence number in 30 bytes")
            session, self._next_sequence = packets.decode_login_accepted(payload)
            return [Field("session", session), Field("sequence", self._next_sequence)]
        if kind == packets.DEBUG:
            return [Field("text", text)]
        size = 1 if kind == packets.LOGIN_REJECTED else 0
        if len(payload) != size:
            raise MalformedMessageError(f"it has {len(payload)} bytes after its type, not {size}")
        return [Field("reason", text, binary_codes.SOUP["reason"].get(text, ""))] if size else []


def _login_fields(payload: bytes) -> list[Field]:
    login = packets.decode_login(payload)
    fields = [
        Field("username", login.username),
        Field("password", login.password and MASK),
        Field("session", login.session),
        Field("sequence", login.sequence),
    ]
    if timeout := payload[packets.LOGIN_SIZES[0] :]:
        fields.append(Field("heartbeat_timeout", timeout.decode("latin-1").strip(" ")))
    return fields
