"""The routes for wire traffic."""

from typing import Literal

import msgspec

from exchange.control.route import Handlers, NotFoundError, Route, count_in, switch_in
from exchange.control.traffic.recorder import MAX_CONNECTIONS, Recorder, Recording
from exchange.core.times import format_time
from exchange.settings.convert import Table
from exchange.settings.errors import unknown


class TrafficRequest(Table):
    enabled: bool


class DecodedField(msgspec.Struct, omit_defaults=True):
    """Only FIX has a `tag`. `name` and `meaning` are empty where they are not known."""

    name: str
    value: str
    meaning: str = ""
    tag: int | None = None


class DecodedMessage(msgspec.Struct):
    name: str
    sequence: int | None
    fields: list[DecodedField]
    problems: list[str]


class WireMessage(msgspec.Struct, omit_defaults=True):
    """`data` is its bytes as Latin-1 text, or else `note` says why they were not kept.

    `time` is the real time, in UTC. `decoded` has several messages only for a Mold packet.
    """

    place: int
    sender: Literal["client", "venue"]
    data: str | None
    note: str | None
    time: str
    decoded: list[DecodedMessage] | None = None


class ConnectionTraffic(msgspec.Struct):
    """`omitted` counts earlier messages, but for those among the `passed_over_bytes`.

    `unfinished_bytes` have come, but make no message yet.
    """

    port: str
    protocol: str
    login: str | None
    disconnect_reason: str | None
    omitted: int
    unfinished_bytes: int
    messages: list[WireMessage]
    passed_over_bytes: int


class TrafficView(msgspec.Struct):
    enabled: bool
    connections: list[ConnectionTraffic]


class TrafficControl(Handlers):
    _recorder: Recorder

    def traffic(
        self,
        port: str | None = None,
        login: str | None = None,
        limit: str = str(MAX_CONNECTIONS),
        decode: str = "false",
    ) -> TrafficView:
        if port is not None and port not in self._simulator.ports:
            raise NotFoundError(unknown("port", port, self._simulator.ports))
        most, is_decoded = count_in("limit", limit, MAX_CONNECTIONS), switch_in("decode", decode)
        found = [
            each
            for each in self._recorder.recordings
            if port in (None, each.port) and login in (None, each.login)
        ]
        views = [_view(each) for each in found[-most:]]
        for view in views if is_decoded else ():
            _decode(view)
        return TrafficView(self._recorder.is_on, views)

    def set_traffic(self, body: TrafficRequest) -> TrafficView:
        self._recorder.is_on = body.enabled
        if not body.enabled:
            self._recorder.clear()
        return self.traffic()


def _view(recording: Recording) -> ConnectionTraffic:
    messages = recording.messages()
    return ConnectionTraffic(
        port=recording.port,
        protocol=recording.protocol,
        login=recording.login or None,
        disconnect_reason=recording.ended or None,
        omitted=recording.count - len(messages),
        unfinished_bytes=recording.unfinished_bytes(),
        messages=[
            WireMessage(
                place,
                "client" if is_to_venue else "venue",
                piece.decode("latin-1") if isinstance(piece, bytes) else None,
                piece if isinstance(piece, str) else None,
                format_time(real_ns) + "Z",
            )
            for place, real_ns, is_to_venue, piece in messages
        ],
        passed_over_bytes=recording.passed_over_bytes,
    )


def _decode(connection: ConnectionTraffic) -> None:
    from exchange.decoding.connection import ConnectionDecoder  # noqa: PLC0415 - slow to import

    decoder = ConnectionDecoder(connection.protocol)
    for message in connection.messages:
        is_to_venue = message.sender == "client"
        if message.data is None:
            decoder.miss(is_to_venue)
            continue
        message.decoded = [
            DecodedMessage(
                each.name,
                each.sequence,
                [DecodedField(f.name, str(f.value), f.meaning, f.tag) for f in each.fields],
                each.problems,
            )
            for each in decoder.read(is_to_venue, message.data.encode("latin-1"))
        ]


_QUERY = ("port", "login", "limit", "decode")
TRAFFIC_ROUTES = (
    Route("GET", "/v1/traffic", TrafficControl.traffic, "Each connection's messages", _QUERY),
    Route("PUT", "/v1/traffic", TrafficControl.set_traffic, "Start or stop keeping them"),
)
