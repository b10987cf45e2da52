"""Who may use the control API: nobody without the token, and no web page but its own."""

import re
from hashlib import sha256
from hmac import compare_digest
from ipaddress import ip_address

from aiohttp import web

from exchange.settings.control_config import ANY_HOST, TOKEN_VARIABLE, ControlConfig

HEALTH_PATH = "/health"
PAGE_PATH = "/"
PAGE_FILES_PATH = "/dashboard/"
STREAM_PATH = "/v1/stream"

# The stream asks for the token itself.
_PUBLIC_PATHS = (HEALTH_PATH, PAGE_PATH, STREAM_PATH)
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+))(?::[0-9]{1,5})?")
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}
_MAX_QUOTED = 100


class Doorkeeper:
    def __init__(self, config: ControlConfig) -> None:
        token = config.required_token()
        self.needs_token = token is not None
        self._token_digest = None if token is None else _digest(token)
        own_name = config.listen.host.lower().removesuffix(".")
        self._names = {"localhost", own_name, *config.allowed_hosts}

    def check(self, request: web.Request) -> None:
        """Raises the refusal. It comes before the body is read, or the route is known to exist."""
        # HTTP/1.0 needs no Host, and no browser leaves it out.
        host = request.headers.get("Host", "localhost").lower()
        if not self._answers_to(host):
            raise web.HTTPForbidden(
                text=f"the Host {host[:_MAX_QUOTED]!a} is not allowed; "
                "add its name to control.allowed_hosts"
            )
        if sender := _foreign_page(request, host):
            raise web.HTTPForbidden(
                text=f"a web page from elsewhere ({sender}) may not use the control API; behind "
                "a proxy, pass the Host header on and add its name to control.allowed_hosts"
            )
        is_public = request.path in _PUBLIC_PATHS or request.path.startswith(PAGE_FILES_PATH)
        if not is_public:
            self.check_token(request)

    def check_token(self, request: web.Request) -> None:
        if problem := self.token_problem(request):
            raise web.HTTPUnauthorized(
                text=f"{problem}; send the venue's control.token or {TOKEN_VARIABLE} "
                "as 'Authorization: Bearer TOKEN', or with --token",
                headers={"WWW-Authenticate": 'Bearer realm="venuesim"'},
            )

    def token_problem(self, request: web.Request, given: str | None = None) -> str:
        """Empty if there is none. A token that is `given` counts in place of the header's."""
        if self._token_digest is None:
            return ""
        if given is None:
            scheme, _, given = request.headers.get("Authorization", "").partition(" ")
            if scheme.lower() != "bearer":
                return "the control API needs a token"
        is_right = compare_digest(_digest(given.strip()), self._token_digest)
        return "" if is_right else "the token is wrong"

    def _answers_to(self, host: str) -> bool:
        """DNS rebinding needs a name, so any address will do. So will any published port."""
        found = _HOST.fullmatch(host)
        if found is None:
            return False
        name = found[1] or found[2]
        try:
            ip_address(name)
        except ValueError:
            return ANY_HOST in self._names or name.removesuffix(".") in self._names
        return True


def _digest(token: str) -> bytes:
    """Digests have one length, so the time that a comparison takes does not tell the token's."""
    return sha256(token.encode("utf-8", "backslashreplace")).digest()


def _foreign_page(request: web.Request, host: str) -> str:
    """The header which shows that a page of another origin made the request, if one does."""
    for origin in request.headers.getall("Origin", []):
        scheme, _, authority = origin.lower().partition("://")
        port = _DEFAULT_PORTS.get(scheme)
        if port is None or authority.removesuffix(port) != host.removesuffix(port):
            return f"Origin {origin[:_MAX_QUOTED]!a}"
    site = request.headers.get("Sec-Fetch-Site", "none")
    # To follow a link changes nothing, and the page that had the link cannot read the reply.
    is_link = request.method == "GET" and request.headers.get("Sec-Fetch-Dest") == "document"
    if site in ("none", "same-origin") or is_link:
        return ""
    return f"Sec-Fetch-Site {site[:_MAX_QUOTED]!a}"
