"""The push stream, read by a WebSocket client written here, with no library of the server's."""

import json
import socket
import struct
import time
from contextlib import closing

import pytest
from aiohttp import web

from exchange.control import stream
from exchange.control.routes import Control
from exchange.control.stream import MAX_READERS, MAX_SAVED_SECONDS, TIME_SHARE, Allowance
from exchange.server.server import Server
from exchange.settings.values import Address
from tests.support.process import PATIENCE_SECONDS
from tests.support.venue import STANDARD

NBBO, CLOCK = "/v1/instruments/ACME/nbbo", "/v1/clock"
LOCKED = STANDARD.replace("[control]", '[control]\ntoken = "sesame"')
TEXT, CLOSE, PING = 1, 8, 9


class Reader:
    def __init__(self, venue, headers=""):
        address = Address(venue.control)
        self._socket = socket.create_connection((address.host, address.port), PATIENCE_SECONDS)
        self._file = self._socket.makefile("rb")
        self._socket.sendall(
            f"GET /v1/stream HTTP/1.1\r\nHost: {address}\r\nConnection: Upgrade\r\n"
            "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
            f"Sec-WebSocket-Key: {'A' * 22}==\r\n{headers}\r\n".encode()
        )
        self.status = int(next(self._file).split()[1])
        while self._file.readline().strip():
            pass

    def send(self, message, kind=TEXT, times=1):
        data = message if isinstance(message, bytes) else json.dumps(message).encode()
        size = bytes([0x80 | len(data)]) if len(data) < 126 else struct.pack(">BH", 254, len(data))
        self._socket.sendall((bytes([0x80 | kind]) + size + bytes(4) + data) * times)

    def read(self):
        """A message, or the code with which the venue closed."""
        kind, size = self._file.read(2)
        if size >= 126:
            size = int.from_bytes(self._file.read(2 if size == 126 else 8))
        data = self._file.read(size)
        return int.from_bytes(data[:2]) if kind & 15 == CLOSE else json.loads(data)

    def ask(self, message=None):
        """The next update that is not a heartbeat."""
        self.send(message or {})
        while (update := self.read()) == {"replies": {}, "errors": {}}:
            self.send({})
        return update

    def close(self):
        self._file.close()
        self._socket.close()


@pytest.fixture
def connect(keep):
    return lambda venue, headers="": keep(Reader(venue, headers))


def test_it_sends_what_changed_and_skips_what_came_between(venue, connect):
    reader = connect(venue)
    first = reader.ask({"watch": [NBBO, CLOCK]})
    assert first["replies"] == {path: venue.call("GET", path) for path in (NBBO, CLOCK)}
    for bid in ("10.00", "10.01", "10.02"):
        latest = venue.away(bid, "10.05")
    assert reader.ask() == {"replies": {NBBO: latest}, "errors": {}}
    assert list(reader.ask({"watch": [NBBO, "/v1/flow"]})["replies"]) == ["/v1/flow"]
    venue.call("POST", "/v1/reset")
    assert reader.ask()["replies"][NBBO]["bid"] is None


def test_nothing_is_made_for_a_reader_that_has_not_asked(start_venue, connect, monkeypatch):
    looks, look_up = [], Control._tape
    monkeypatch.setattr(Control, "_tape", lambda *given: looks.append(1) or look_up(*given))
    monkeypatch.setattr(stream, "UPDATE_SECONDS", 0.001)
    venue = start_venue()
    stalled, other = connect(venue), connect(venue)
    stalled.ask({"watch": [NBBO]})
    other.ask({"watch": [CLOCK]})
    for _ in range(20):
        venue.call("POST", CLOCK, {"advance": "1s"})
        other.ask()
    assert len(looks) == 1


def test_a_quiet_stream_has_heartbeats(start_venue, connect, monkeypatch):
    monkeypatch.setattr(stream, "HEARTBEAT_SECONDS", 0)
    reader = connect(start_venue())
    reader.ask({"watch": [CLOCK]})
    reader.send({})
    assert reader.read() == {"replies": {}, "errors": {}}


@pytest.mark.parametrize("cost", [0.001, 0.02, 1.5])
def test_costly_updates_come_seldom_enough_to_keep_to_the_share(cost):
    allowance, now, spent = Allowance(0), 0, 0
    while now < 1_000:
        if allowance.has_some(now, TIME_SHARE):
            allowance.spend(cost)
            now, spent = now + cost, spent + cost
        now += 0.01
    assert spent == pytest.approx(TIME_SHARE * now, abs=cost + MAX_SAVED_SECONDS)


def test_a_reader_that_has_used_its_time_gets_only_heartbeats(start_venue, connect, monkeypatch):
    for name, value in {"TIME_SHARE": 0, "MAX_SAVED_SECONDS": 1e-9, "HEARTBEAT_SECONDS": 0}.items():
        monkeypatch.setattr(stream, name, value)
    venue = start_venue()
    reader = connect(venue)
    reader.ask({"watch": [NBBO]})
    venue.away("10.00", "10.05")
    reader.send({})
    assert reader.read() == {"replies": {}, "errors": {}}


def test_a_bad_path_is_refused_by_itself(venue, connect):
    causes = {
        "/v1/instruments/ACMF": "unknown symbol 'ACMF'; did you mean 'ACME'?",
        "/v1/quotes?limit=0": "limit: '0' is not a number from 1 to 1000",
        "/v1/quotes?limt=1": "unknown query parameter 'limt'; did you mean 'limit'?",
        "/v1/reset": "no GET route with a JSON reply has this path",
        "/v1/stream": "no GET route with a JSON reply has this path",
        "/metrics": "only a path under /v1/ can be watched",
    }
    update = connect(venue).ask({"watch": [CLOCK, *causes]})
    assert (list(update["replies"]), update["errors"]) == ([CLOCK], causes)


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        (b"{", "the message is not valid JSON"),
        (b"[" * 5000, "the message is not valid JSON"),
        ({"wach": []}, "did you mean 'watch'?"),
        ({"watch": CLOCK}, "watch: expected a list"),
        ({"watch": [CLOCK] * 33}, "at most 32 paths"),
    ],
    ids=range(5),
)
def test_a_bad_message_ends_the_stream_with_its_cause(venue, connect, message, cause):
    reader = connect(venue)
    assert cause in reader.ask(message)["error"]
    assert reader.read() == 1008


def test_there_is_a_limit_on_readers(venue, connect):
    for _ in range(MAX_READERS):
        connect(venue).ask({"watch": [CLOCK]})
    with closing(Reader(venue)) as late:
        assert late.ask({"watch": []}) == {"error": "the stream already has 32 readers"}
        assert late.read() == 1013


@pytest.mark.parametrize("token", [{}, {"token": ""}, {"token": "sesam"}])
def test_nothing_is_sent_without_the_token(start_venue, connect, token):
    reader = connect(start_venue(config=LOCKED))
    assert list(reader.ask({"watch": [CLOCK], **token})) == ["error"]
    assert reader.read() == 4401


def test_the_token_comes_in_a_message_or_a_header(start_venue, connect):
    venue = start_venue(config=LOCKED)
    assert connect(venue).ask({"watch": [CLOCK], "token": "sesame"})["replies"]
    assert connect(venue, "Authorization: Bearer sesame\r\n").ask({"watch": [CLOCK]})["replies"]
    assert venue.request("GET", "/v1/stream")[0] == 401
    assert venue.request("GET", "/dashboard/../v1/clock")[0] in (401, 404)


def test_another_sites_page_cannot_open_it(venue, connect):
    assert connect(venue, "Origin: http://example.com\r\n").status == 403
    assert connect(venue, f"Origin: http://{venue.control}\r\n").status == 101
    assert "WebSocket" in venue.request("GET", "/v1/stream")[1]["error"]


def test_a_flood_of_messages_is_read_slowly(venue, connect, monkeypatch):
    taken, read = [], stream._read
    monkeypatch.setattr(stream, "_read", lambda message: taken.append(1) or read(message))
    flooder = connect(venue)
    flooder.send({}, times=1_000)
    flooder.read()
    assert connect(venue).ask({"watch": [CLOCK]})["replies"]
    assert len(taken) < 500


def test_a_client_that_leaves_during_the_handshake_is_no_error(start_venue, monkeypatch):
    errors, prepare = [], web.WebSocketResponse.prepare

    async def too_late(response, request):
        request.transport.abort()
        return await prepare(response, request)

    monkeypatch.setattr(web.WebSocketResponse, "prepare", too_late)
    monkeypatch.setattr(Server, "_on_error", lambda _, error: errors.append(error))
    venue = start_venue()
    reader = Reader.__new__(Reader)
    with closing(reader), pytest.raises((StopIteration, ConnectionError)):
        reader.__init__(venue)
    venue.call("GET", "/health")
    assert errors == []


def test_pings_do_not_put_off_the_first_message(venue, connect, monkeypatch):
    monkeypatch.setattr(stream, "FIRST_MESSAGE_SECONDS", 0.1)
    reader, deadline, reply = connect(venue), time.monotonic() + PATIENCE_SECONDS, 0
    while reply == 0 and time.monotonic() < deadline:
        reader.send(b"0", PING)
        reply = reader.read()
    assert reply == {"error": "no message in 0.1 s"}
