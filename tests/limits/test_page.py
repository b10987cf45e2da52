"""docs/limits.md gives the code's own figures."""

import re

import msgspec

from exchange.control import app, day_routes, stream
from exchange.feeds import mold_port
from exchange.flow import live_market, rota
from exchange.flow.history import actor, replay
from exchange.gateways.fix import carrying
from exchange.gateways.fix.services.subscriptions import MAX_SUBSCRIPTIONS
from exchange.gateways.ouch.v50.codec import MAX_DISABLED_FIRMS
from exchange.hub.history import EVENTS_KEPT
from exchange.ports import intake, logins, port, turn
from exchange.recordings import lobster, survey
from exchange.server import connection, inbox, outputs, rationed_log, tls
from exchange.settings import files, instrument_checks
from exchange.settings.config import PortSettings
from exchange.settings.limits import LimitsConfig
from exchange.testing.scenarios import yaml_source
from protocols.fix import acceptor, framing, gap, line, outbox
from tests.support.paths import ROOT

SECOND = 10**9
UNITS = {"": 1, " KiB": 1 << 10, " MiB": 1 << 20, " ms": SECOND // 1000, " s": SECOND}
IN_THE_CODE = {
    **{f"`limits.{key}`": value for key, value in msgspec.structs.asdict(LimitsConfig()).items()},
    "`max_backlog_bytes`": PortSettings().max_backlog_bytes,
    "FIX BodyLength": framing.MAX_BODY_BYTES,
    "FIX messages queued behind a gap": gap.MAX_QUEUED_BYTES,
    "FIX ResendRequests waiting": acceptor.MAX_WAITING_RESENDS,
    "Messages in one FIX gap fill": outbox.MAX_GAP_FILL,
    "FIX reports carried into a [new day](new-day.md)": carrying.MAX_CARRIED_REPORTS,
    "FIX reports kept by a day's first Logon with a reset": carrying.MAX_RENUMBERED_REPORTS,
    "Earlier days that a Mold port answers for": mold_port.MAX_RETIRED_SESSIONS,
    "Time to answer a FIX Logout": line.LOGOUT_TIMEOUT_NS,
    "FIX subscriptions, for each session and service": MAX_SUBSCRIPTIONS,
    "Characters in a login that is not listed": logins.MAX_LOGIN_CHARACTERS,
    "Messages behind a session's throttle": intake.MAX_THROTTLED_MESSAGES,
    "Bytes behind a session's throttle": intake.MAX_THROTTLED_BYTES,
    "Firms that an OUCH 5.0 account has disabled": MAX_DISABLED_FIRMS,
    "Time for a TLS handshake": tls.HANDSHAKE_SECONDS * SECOND,
    "Time for an ended connection to take its last messages": connection.LINGER_SECONDS * SECOND,
    "Events in one order's story": 2 * EVENTS_KEPT,
    "Refused logons listed for each port": port.MAX_REFUSALS,
    "Log lines of one connection in a period": rationed_log.LINES_PER_CONNECTION,
    "Log lines of one port in a period": rationed_log.LINES_PER_PORT,
    "That period": outputs.COMPLAINT_SECONDS * SECOND,
    "Characters of a client's text in a log line": rationed_log.MAX_LOGGED_CHARACTERS,
    "Control API request body": app.MAX_BODY_BYTES,
    "Readers of the [stream](stream.md), such as dashboards": stream.MAX_READERS,
    "Days in one move of the clock": day_routes.MAX_DAYS_PER_MOVE,
    "Turns of the live market in one move of the clock": live_market.MAX_TURNS_PER_MOVE,
    "Turns of the live market's stocks, or series, in a second": rota.MAX_TURNS_PER_SECOND,
    "Replayed trades that the file can still break": actor.MAX_BREAKABLE_TRADES,
    "Orders and trades searched for stocks, in an ITCH file with no directory": (
        survey.MAX_MESSAGES_SURVEYED
    ),
    "Characters in a line of a LOBSTER file": lobster.MAX_LINE_CHARACTERS,
    "Time of a running clock's replay at each tick": replay.TICK_SLICE_NS,
    "Time of that replay ahead of a request": replay.REQUEST_SLICE_NS,
    "Size of a configuration or instrument list": files.MAX_FILE_BYTES,
    "Size of a YAML file": yaml_source.MAX_YAML_BYTES,
    "Levels of nesting in YAML": yaml_source.MAX_YAML_DEPTH,
    "Keys and values that YAML aliases repeat": yaml_source.MAX_ALIASED_VALUES,
    "Characters that YAML aliases repeat": yaml_source.MAX_ALIASED_CHARACTERS,
    "Stocks": instrument_checks.MAX_STOCKS,
    "Option series": instrument_checks.MAX_SERIES,
    "Input in one turn": inbox.READ_BYTES,
    "Time in one turn": turn.TURN_NS,
    "Output in one turn": connection.WRITE_BYTES,
    "Input read ahead of its turn": inbox.MAX_UNHANDLED_BYTES,
}


def test_every_figure_on_the_page_is_the_codes():
    page = (ROOT / "docs" / "limits.md").read_text()
    rows = re.findall(r"^\| ([^|]+) \| ([0-9,]+)([^|]*) \|", page, re.MULTILINE)
    stated = {name: int(number.replace(",", "")) * UNITS[unit] for name, number, unit in rows}
    assert stated == IN_THE_CODE
