"""The routes, served with aiohttp."""

import json
from collections.abc import Awaitable, Callable, Mapping
from decimal import Decimal
from functools import partial
from typing import get_type_hints

import msgspec
from aiohttp import web
from aiohttp.typedefs import Handler

from exchange.control.access import PAGE_FILES_PATH, PAGE_PATH, STREAM_PATH, Doorkeeper
from exchange.control.bodies import Problem
from exchange.control.dashboard.files import serve_file
from exchange.control.openapi import METRICS_PATH, METRICS_TYPE, describe_api
from exchange.control.route import NotFoundError, Route
from exchange.control.routes import ROUTES, Control
from exchange.control.stream import Look, Stream
from exchange.control.traffic.recorder import Recorder
from exchange.settings.convert import convert
from exchange.settings.errors import InvalidValueError, unknown
from exchange.simulator import Simulator

MAX_BODY_BYTES = 1 << 20
# Replies hold clients' text, which a browser must never take for a page or a script.
_HEADERS = {"X-Content-Type-Options": "nosniff"}


def build_app(
    simulator: Simulator,
    addresses: Mapping[str, str],
    on_error: Callable[[Exception], None],
    scrape: Callable[[], bytes],
    recorder: Recorder,
) -> web.Application:
    doorkeeper = Doorkeeper(simulator.config.control)

    @web.middleware
    async def as_json(request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            doorkeeper.check(request)
            return await handler(request)
        except InvalidValueError as error:
            return _reply(Problem(str(error)), 400)
        except NotFoundError as error:
            return _reply(Problem(str(error)), 404)
        except web.HTTPException as error:
            return _http_problem(request, error)
        except Exception as error:
            on_error(error)
            return _reply(Problem(f"internal error: {error}"), 500)

    async def openapi(request: web.Request) -> web.Response:
        return _reply(describe_api(doorkeeper.needs_token))

    async def metrics(request: web.Request) -> web.Response:
        _check_query(request, ())
        return web.Response(body=scrape(), headers={"Content-Type": METRICS_TYPE, **_HEADERS})

    async def find(opening: web.Request, path: str) -> Look:
        if not path.startswith("/v1/") or not path.isprintable():
            raise InvalidValueError((), "only a path under /v1/ can be watched")
        request = opening.clone(rel_url=path)
        found = await app.router.resolve(request)
        if found.handler not in watchable:
            raise InvalidValueError((), "no GET route with a JSON reply has this path")
        route = watchable[found.handler]
        _check_query(request, route.query)
        return partial(route.handler, control, **found, **request.query)

    app = web.Application(middlewares=[as_json], client_max_size=MAX_BODY_BYTES)
    control = Control(simulator, addresses, recorder)
    watchable: dict[Handler, Route] = {}
    for route in ROUTES:
        handler = _handler(simulator, control, route)
        # This form also answers HEAD wherever it answers GET, as some health checks need.
        app.add_routes([web.route(route.method, route.path, handler)])
        if route.method == "GET":
            watchable[handler] = route
    app.router.add_get("/openapi.json", openapi)
    app.router.add_get(METRICS_PATH, metrics)
    stream = Stream(doorkeeper, find, on_error)
    app.router.add_get(STREAM_PATH, stream.serve, allow_head=False)
    app.on_shutdown.append(stream.close)
    app.router.add_get(PAGE_PATH, serve_file)
    app.router.add_get(PAGE_FILES_PATH + "{file}", serve_file)
    return app


def _handler(
    simulator: Simulator, control: Control, route: Route
) -> Callable[[web.Request], Awaitable[web.Response]]:
    body_type = get_type_hints(route.handler).get("body")

    async def handle(request: web.Request) -> web.Response:
        _check_query(request, route.query)
        arguments: dict[str, object] = {**request.match_info, **request.query}
        body = await _read_json(request)
        if body_type is not None:
            arguments["body"] = convert(
                {} if body is None and not route.needs_body else body, body_type
            )
        elif body not in (None, {}):
            raise InvalidValueError((), f"{route.method} {route.path} takes no body")
        simulator.begin()
        try:
            return _reply(route.handler(control, **arguments))
        finally:
            simulator.hub.flush()

    return handle


def _check_query(request: web.Request, known: tuple[str, ...]) -> None:
    for name in request.query:
        if name not in known:
            raise InvalidValueError((), unknown("query parameter", name, known))
        if len(request.query.getall(name)) > 1:
            raise InvalidValueError((name,), "this query parameter is given twice")


async def _read_json(request: web.Request) -> object:
    """None if there is no body."""
    try:
        data = await request.read()
        return json.loads(data or "null", parse_float=Decimal, object_pairs_hook=_without_repeats)
    except ArithmeticError:
        raise InvalidValueError((), "a number has too large an exponent") from None
    except (ValueError, RecursionError) as error:
        raise InvalidValueError((), f"the body is not valid JSON: {error}") from None
    except (web.RequestPayloadError, ConnectionError) as error:
        raise InvalidValueError((), f"the body cannot be read: {error}") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    table: dict[str, object] = {}
    for key, value in pairs:
        if key in table:
            raise InvalidValueError((key,), "this key is given twice")
        table[key] = value
    return table


def _http_problem(request: web.Request, error: web.HTTPException) -> web.Response:
    cause = error.text or error.reason
    if isinstance(error, web.HTTPNotFound):
        paths = [*(route.path for route in ROUTES), "/openapi.json", METRICS_PATH, STREAM_PATH]
        cause = unknown("route", request.path, paths)
    elif isinstance(error, web.HTTPMethodNotAllowed):
        allowed = " or ".join(sorted(error.allowed_methods - {"HEAD"}))
        cause = f"this route takes {allowed}, not {request.method}"
    reply = _reply(Problem(cause), error.status)
    for name in ("Allow", "WWW-Authenticate"):
        if name in error.headers:
            reply.headers[name] = error.headers[name]
    return reply


def _reply(body: object, status: int = 200) -> web.Response:
    data = msgspec.json.encode(body) + b"\n"
    return web.Response(body=data, status=status, content_type="application/json", headers=_HEADERS)
