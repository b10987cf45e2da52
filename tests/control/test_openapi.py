from openapi_spec_validator import validate

from exchange.control.app import build_app
from exchange.control.traffic.recorder import Recorder
from exchange.settings.load import default_config_path, load_config
from exchange.simulator import Simulator


def served_routes():
    config = load_config(default_config_path())
    app = build_app(Simulator(config), {}, print, bytes, Recorder(config))
    routes = app.router.routes()
    return {f"{each.method} {each.resource.canonical}" for each in routes if each.method != "HEAD"}


def test_the_description_is_valid_and_lists_every_other_route(venue):
    document = venue.call("GET", "/openapi.json")
    validate(document)
    listed = {f"{verb.upper()} {path}" for path, item in document["paths"].items() for verb in item}
    assert listed == served_routes() - {"GET /openapi.json", "GET /", "GET /dashboard/{file}"}
