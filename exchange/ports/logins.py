"""Who may use a port."""

import re
from hmac import compare_digest
from typing import Final

# Of a name that the configuration does not list.
MAX_LOGIN_CHARACTERS: Final = 128
# A short field, or one that is not padded, takes in only the start of a password.
TELLING_CHARACTERS: Final = 4
PASSWORD_TAGS: Final = [554, 925, 96, 1402, 1404]
# A FIX field that has run on into a password's, since the separator was not SOH.
_RUNS_ON: Final = re.compile(f"({'|'.join(map(str, PASSWORD_TAGS))})=")
_HIDDEN: Final = "<hidden: it may hold a password>"


class Logins:
    """`passwords` maps each username to its password, if it has one. None admits anybody."""

    def __init__(self, passwords: dict[str, str | None] | None, ignore_case: bool) -> None:
        self._ignore_case = ignore_case
        self._passwords = (
            None
            if passwords is None
            else {self.fold(name): password for name, password in passwords.items()}
        )

    def fold(self, text: str) -> str:
        return text.upper() if self._ignore_case else text

    def has_password(self, username: str) -> bool:
        return self._passwords is not None and self._passwords.get(self.fold(username)) is not None

    def objection_to_new(self, username: str, sessions: int, max_sessions: int) -> str:
        """Why a port that has so many sessions opens no other. A list of logins is limit enough."""
        if self._passwords is not None:
            return ""
        if len(username) > MAX_LOGIN_CHARACTERS:
            return f"the login is over {MAX_LOGIN_CHARACTERS} characters"
        if sessions >= max_sessions:
            return f"limits.sessions is {max_sessions}, and this port has so many"
        return ""

    def quotable(self, text: str) -> str:
        """What a refusal may repeat of a field, where a broken client may have put its password."""
        if _RUNS_ON.search(text):
            return _HIDDEN
        if self._passwords is None or self.fold(text) in self._passwords:
            return text
        for password in self._passwords.values():
            if password and password[:TELLING_CHARACTERS].upper() in text.upper():
                return _HIDDEN
        return text

    def objection(self, username: str, password: str) -> str:
        """Why this login is refused. Empty if it is not."""
        if self._passwords is None:
            return ""
        if self.fold(username) not in self._passwords:
            return f"{self.quotable(username)!r} is not among this port's logins"
        expected = self._passwords[self.fold(username)]
        if expected is None or compare_digest(
            self.fold(expected).encode(), self.fold(password).encode()
        ):
            return ""
        return f"wrong password for {username!r}"
