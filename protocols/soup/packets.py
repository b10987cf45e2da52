"""SoupBinTCP packets: a 2-byte length, a type letter and a payload."""

from typing import Final

from protocols.layout import MalformedMessageError

LOGIN_REQUEST: Final = b"L"
LOGIN_ACCEPTED: Final = b"A"
LOGIN_REJECTED: Final = b"J"
SEQUENCED: Final = b"S"
UNSEQUENCED: Final = b"U"
SERVER_HEARTBEAT: Final = b"H"
CLIENT_HEARTBEAT: Final = b"R"
END_OF_SESSION: Final = b"Z"
LOGOUT_REQUEST: Final = b"O"
DEBUG: Final = b"+"

NOT_AUTHORISED: Final = b"A"
SESSION_UNAVAILABLE: Final = b"S"

USERNAME_WIDTH: Final = 6
PASSWORD_WIDTH: Final = 10
# Without and with the heartbeat timeout that version 4.10 adds.
LOGIN_SIZES: Final = (46, 51)
LONGEST_TIMEOUT_MS: Final = 99_999


def packet(kind: bytes, payload: bytes = b"") -> bytes:
    return (len(payload) + 1).to_bytes(2, "big") + kind + payload


def debug(text: str) -> bytes:
    return packet(DEBUG, text.encode("ascii", "backslashreplace"))


class PacketReader:
    """Finds packets in a byte stream. The length field caps unfinished input at 64 KiB."""

    def __init__(self) -> None:
        self.unfinished = b""

    def feed(self, data: bytes) -> list[bytes]:
        """Whole packets, each without its length: the type letter and then the payload."""
        buffer = self.unfinished + data if self.unfinished else data
        packets = []
        start, size = 0, len(buffer)
        while start + 2 <= size:
            end = start + 2 + buffer[start] * 256 + buffer[start + 1]
            if end > size:
                break
            packets.append(buffer[start + 2 : end])
            start = end
        self.unfinished = buffer[start:]
        return packets

    def skip(self, data: bytes) -> None:
        """As `feed`, for packets that nobody wants."""
        buffer = self.unfinished + data if self.unfinished else data
        start, size = 0, len(buffer)
        while start + 2 <= size:
            end = start + 2 + buffer[start] * 256 + buffer[start + 1]
            if end > size:
                break
            start = end
        self.unfinished = buffer[start:]


class Login:
    """A blank `session` means the current one, and a `sequence` of 0 means only new messages.

    `timeout_ms` is version 4.10's: how long the client may be silent. 0 leaves the field out.
    """

    def __init__(
        self, username: str, password: str, session: str, sequence: int, timeout_ms: int = 0
    ) -> None:
        self.username = username
        self.password = password
        self.session = session
        self.sequence = sequence
        self.timeout_ms = timeout_ms


def encode_login(login: Login) -> bytes:
    if len(login.username) > USERNAME_WIDTH or len(login.password) > PASSWORD_WIDTH:
        raise ValueError("a Soup username has at most 6 characters, and a password at most 10")
    name = login.username.ljust(USERNAME_WIDTH) + login.password.ljust(PASSWORD_WIDTH)
    position = _position(login.session, login.sequence)
    timeout = str(login.timeout_ms).rjust(5) if login.timeout_ms else ""
    return packet(LOGIN_REQUEST, name.encode("ascii") + position + timeout.encode())


def decode_login(payload: bytes) -> Login:
    """Real clients pad on either side, so both are stripped."""
    if len(payload) not in LOGIN_SIZES:
        raise MalformedMessageError(f"a Login Request has 46 or 51 bytes, not {len(payload)}")
    text = payload.decode("latin-1")
    sequence = text[26:46].strip(" ") or "0"
    if not (sequence.isascii() and sequence.isdigit()):
        raise MalformedMessageError("the requested sequence number is not a number")
    timeout = text[46:].strip(" ")
    timeout_ms = int(timeout) if timeout.isascii() and timeout.isdigit() else 0
    username, password, session = text[:6].strip(" "), text[6:16].strip(" "), text[16:26].strip(" ")
    return Login(username, password, session, int(sequence), timeout_ms)


def encode_login_accepted(session: str, sequence: int) -> bytes:
    return packet(LOGIN_ACCEPTED, _position(session, sequence))


def decode_login_accepted(payload: bytes) -> tuple[str, int]:
    return payload[:10].decode("latin-1").strip(" "), int(payload[10:])


def _position(session: str, sequence: int) -> bytes:
    return (session.rjust(10) + str(sequence).rjust(20)).encode("ascii")
