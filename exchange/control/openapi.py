"""The OpenAPI description, made from the routes so that it cannot drift from them."""

import re
from typing import Any, get_type_hints

import msgspec

from exchange import build
from exchange.control.access import HEALTH_PATH, STREAM_PATH
from exchange.control.bodies import Problem
from exchange.control.request_schemas import add_rules, parameter_schema
from exchange.control.route import Route
from exchange.control.routes import ROUTES
from exchange.control.stream import StreamRequest, Update
from exchange.settings.value_schemas import value_schema

Document = dict[str, Any]

METRICS_PATH = "/metrics"
METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_TOKEN_SCHEME = {
    "type": "http",
    "scheme": "bearer",
    "description": "Needed if the venue has control.token or VENUESIM_TOKEN",
}
_REFUSALS = {
    "401": "The token is missing or wrong",
    "403": "The Host is not in control.allowed_hosts, or a page of another origin sent it",
    "4XX": "Refused, with the cause",
}


def describe_api(needs_token: bool) -> Document:
    hints = [get_type_hints(route.handler) for route in ROUTES]
    used = [each[key] for each in hints for key in ("body", "return") if key in each]
    used += [Problem, StreamRequest, Update]
    listed, components = msgspec.json.schema_components(
        used, schema_hook=value_schema, ref_template="#/components/schemas/{name}"
    )
    add_rules(components)
    schemas = dict(zip(used, listed, strict=True))
    refusals = {
        status: {"description": cause, **_json(schemas[Problem])}
        for status, cause in _REFUSALS.items()
    }
    paths: Document = {}
    for route, types in zip(ROUTES, hints, strict=True):
        operation: Document = {
            "operationId": route.handler.__name__,
            "summary": route.summary,
            "parameters": _parameters(route),
            "responses": {
                "200": {"description": "Done", **_json(schemas[types["return"]])},
                **refusals,
            },
        }
        if route.path == HEALTH_PATH:
            operation["security"] = []
            del operation["responses"]["401"]
        if "body" in types:
            body = schemas[types["body"]]
            operation["requestBody"] = {
                "required": route.needs_body,
                **_json(body if route.needs_body else {"anyOf": [body, {"type": "null"}]}),
            }
        paths.setdefault(route.path, {})[route.method.lower()] = operation
    text = {"description": "Done", "content": {METRICS_TYPE: {"schema": {"type": "string"}}}}
    paths[METRICS_PATH] = {
        "get": {
            "operationId": "metrics",
            "summary": "Counts, backlogs and handling times, for Prometheus",
            "parameters": [],
            "responses": {"200": text, **refusals},
        }
    }
    opened = {"description": "A WebSocket, which takes StreamRequests and sends Updates"}
    paths[STREAM_PATH] = {
        "get": {
            "operationId": "stream",
            "summary": "The replies of other GET routes, whenever they change",
            "parameters": [],
            "responses": {"101": opened, **refusals},
        }
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "venuesim control API", "version": build.version()},
        "paths": paths,
        "security": [{"token": []}] if needs_token else [],
        "components": {"schemas": components, "securitySchemes": {"token": _TOKEN_SCHEME}},
    }


def _parameters(route: Route) -> list[Document]:
    places = [(name, "path") for name in re.findall(r"{(\w+)}", route.path)]
    places += [(name, "query") for name in route.query]
    return [
        {"name": name, "in": place, "required": place == "path", "schema": parameter_schema(name)}
        for name, place in places
    ]


def _json(schema: Document) -> Document:
    return {"content": {"application/json": {"schema": schema}}}
