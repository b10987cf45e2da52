"""Serves the page's files. They hold no data, and so need no token."""

from functools import cache
from importlib.resources import files

from aiohttp import web

from exchange.control.route import NotFoundError
from exchange.settings.errors import unknown

_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_HEADERS = {
    # Nothing from elsewhere, no inline script, and no frame in another site's page.
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    # So that an upgraded venue is not shown by the page of the one before.
    "Cache-Control": "no-cache",
}


async def serve_file(request: web.Request) -> web.Response:
    name, known = request.match_info.get("file", "index.html"), _contents()
    if name not in known:
        raise NotFoundError(unknown("file", name, known))
    kind = _TYPES[name.rpartition(".")[2]]
    return web.Response(body=known[name], content_type=kind, charset="utf-8", headers=_HEADERS)


@cache
def _contents() -> dict[str, bytes]:
    found = (files("exchange.control.dashboard") / "static").iterdir()
    return {each.name: each.read_bytes() for each in found if each.name.endswith(tuple(_TYPES))}
