"""The manual has every route with its query parameters, and none that the code lacks.

tests/control/test_openapi.py shows that the description has all that is served.
"""

import re

import pytest

from exchange.control.openapi import describe_api
from scripts.schemas.markdown import code_spans, first_cell, rows
from tests.docs.pages import PAGES


@pytest.fixture(scope="module")
def queries():
    """The names of each route's query parameters."""
    return {"GET /openapi.json": set()} | {
        f"{method.upper()} {path}": {
            each["name"] for each in operation["parameters"] if each["in"] == "query"
        }
        for path, item in describe_api(needs_token=False)["paths"].items()
        for method, operation in item.items()
    }


def test_the_table_has_each_route_with_its_query_parameters(queries):
    """The table writes a parameter as `?name=`."""
    stated = [
        (route, set(re.findall(r"`\?(\w+)=", row["Request"])))
        for row in rows("control-api.md", "Route")
        for route in code_spans(first_cell(row))
        if "/" in route
    ]
    assert dict(stated) == queries
    assert len(stated) == len(queries)


def is_served(method, target, queries):
    path, _, query = target.partition("?")
    return any(
        re.fullmatch(re.sub(r"{\w+}", "[^/]+", route), f"{method} {path}")
        and set(re.findall(r"(\w+)=", query)) <= names
        for route, names in queries.items()
    )


def test_no_page_names_a_route_or_a_query_parameter_that_is_not_served(queries):
    named = {
        (page.name, method, target)
        for page in PAGES
        for method, target in re.findall(r"`(GET|PUT|POST|DELETE) (/v1/[^` ]*)", page.read_text())
    }
    assert ("faults.md", "DELETE", "/v1/faults/{id}") in named
    assert {each for each in named if not is_served(*each[1:], queries)} == set()
