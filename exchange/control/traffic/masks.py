"""Takes passwords out of whole messages. Of a logon, only what is known to be harmless stays."""

import re
from collections.abc import Iterable

from exchange.ports.logins import PASSWORD_TAGS, TELLING_CHARACTERS
from exchange.settings.config import Config
from protocols.fix.data_fields import DATA_TAGS
from protocols.fix.framing import Message, encode
from protocols.fix.versions import BEGIN_STRINGS
from protocols.soup import packets

MASK = "********"
MAX_LEARNT_PASSWORDS = 8

# With Signature and SecureData.
_SECRET_TAGS = frozenset([*PASSWORD_TAGS, 89, 91])
# Logon and UserRequest.
_LOGON_TYPES = ("A", "BE")
_HEADER_TAGS = (34, 35, 43, 49, 52, 56, 97, 122, 1128)
_PLAIN_LOGON_TAGS = frozenset([*_HEADER_TAGS, 98, 108, 141, 553, 789, 1137, 1409])
_PLAIN_VALUE = re.compile(r"[\w.:@/ -]{0,128}")
# As when a client's separator is not SOH, so that one field runs on into the next.
_RUNS_ON = re.compile(f"({'|'.join(map(str, _SECRET_TAGS))})=")
_SOUP_SESSION = re.compile(r"([0-9]{10})?")


class Secrets:
    """The passwords that are configured, on any port, and those that one connection has sent.

    By them, one is found even in a field where it does not belong.
    """

    def __init__(self, passwords: Iterable[str], usernames: Iterable[str]) -> None:
        self._configured = [each.upper() for each in passwords]
        self._usernames = {each.upper() for each in usernames}
        self._learnt: list[str] = []

    @classmethod
    def of(cls, config: Config) -> "Secrets":
        logins = [login for port in config.ports.values() for login in port.logins or []]
        return cls(
            {each.password for each in logins if each.password}, {n.username for n in logins}
        )

    def for_connection(self) -> "Secrets":
        secrets = Secrets([], [])
        secrets._configured, secrets._usernames = self._configured, self._usernames
        return secrets

    def learn(self, password: str) -> None:
        """A shorter one would be found everywhere."""
        is_telling = TELLING_CHARACTERS <= len(password) <= 256
        if is_telling and len(self._learnt) < MAX_LEARNT_PASSWORDS and not self.are_in(password):
            self._learnt.append(password.upper())

    def are_in(self, text: str) -> bool:
        text = text.upper()
        return any(each in text for each in (*self._configured, *self._learnt))

    def begin_in(self, text: str, rest: str) -> bool:
        whole = (text + rest).upper()
        return text.upper() not in self._usernames and any(
            0 <= whole.find(each) < len(text) for each in self._configured
        )

    def may_be_in(self, text: str) -> bool:
        text = text.upper()
        return text not in self._usernames and (
            self.are_in(text) or any(each[:TELLING_CHARACTERS] in text for each in self._configured)
        )


def masked_fix(message: Message, secrets: Secrets, is_first: bool) -> bytes:
    """With a BodyLength and CheckSum that fit the masks, since the true ones would tell."""
    is_logon = is_first or message.type in _LOGON_TYPES
    for tag in PASSWORD_TAGS:
        secrets.learn(message.fields.get(tag, ""))
    tags, values = message.tags, list(message.values)
    for place, (tag, value) in enumerate(zip(tags, message.values, strict=True)):
        if value and _is_secret(tag, value, secrets, is_logon):
            values[place] = MASK
            if place and DATA_TAGS.get(tags[place - 1]) == tag:
                values[place - 1] = str(len(MASK))
    is_known = message.begin_string in BEGIN_STRINGS.values()
    body = "".join(f"{tag}={value}\x01" for tag, value in zip(tags, values, strict=True))
    return encode(message.begin_string if is_known else "FIX.0.0", body)


def _is_secret(tag: int, value: str, secrets: Secrets, is_logon: bool) -> bool:
    if is_logon:
        is_plain = tag in _PLAIN_LOGON_TAGS and _PLAIN_VALUE.fullmatch(value)
        return not is_plain or secrets.may_be_in(value)
    return tag in _SECRET_TAGS or bool(_RUNS_ON.search(value)) or secrets.are_in(value)


def masked_login(login: packets.Login, secrets: Secrets) -> bytes:
    """Written anew, since a field that is out of place may have spilt into its neighbours."""
    secrets.learn(login.password)
    name, session, sequence = login.username, login.session, str(login.sequence)
    if secrets.may_be_in(name) or secrets.begin_in(name, login.password):
        name = MASK[: packets.USERNAME_WIDTH]
    if not _SOUP_SESSION.fullmatch(session) or secrets.are_in(session):
        session = MASK
    if secrets.are_in(sequence):
        sequence = MASK
    text = f"{name:<6}{login.password and MASK:<10}{session:>10}{sequence:>20}"
    timeout = f"{login.timeout_ms:>5}" if login.timeout_ms else ""
    return packets.packet(packets.LOGIN_REQUEST, (text + timeout).encode("latin-1"))
