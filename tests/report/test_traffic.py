import json

import pytest

from exchange.control.traffic.recorder import (
    MAX_CONNECTIONS,
    MAX_MESSAGES,
    MAX_WAITING_BYTES,
    Recorder,
)
from exchange.settings.load import load_config
from tests.faults.market import fix
from tests.support.raw_fix import Decoder, RawFix
from tests.support.raw_soup import frame, login_request
from tests.support.venue import STANDARD, port

# The first is configured, and the venue has never heard of the second.
KNOWN, UNKNOWN = "hunter2", "zebrafish"
GUARDED = port("guarded", "fix44", f'logins = [{{ username = "FIRM", password = "{KNOWN}" }}]')


def connections(venue, query=""):
    return venue.call("GET", f"/v1/traffic{query}")["connections"]


def record(venue, enabled=True):
    venue.call("PUT", "/v1/traffic", {"enabled": enabled})


@pytest.fixture
def recorder(tmp_path):
    (tmp_path / "venue.toml").write_text(STANDARD + GUARDED)
    return Recorder(load_config(tmp_path / "venue.toml"))


def test_it_has_the_bytes_of_the_wire_while_it_is_on(venue, log_in):
    record(venue, False)
    log_in(venue, "EARLY")
    record(venue)
    client = log_in(venue)
    client.enter("A", "B", 100, 100_000)
    [found] = connections(venue)
    assert (found["port"], found["login"], connections(venue, "?port=fix")) == ("ouch", "USER", [])
    for sender, way in (("client", "I"), ("venue", "O")):
        kept = "".join(each["data"] for each in found["messages"] if each["sender"] == sender)
        assert kept.encode("latin-1") == b"".join(d for w, d in client.transcript if w == way)
    venue.call("POST", "/v1/reset")
    assert venue.call("GET", "/v1/traffic") == {"enabled": True, "connections": []}
    log_in(venue)
    record(venue, False)
    assert connections(venue) == []


def test_a_masked_fix_message_is_still_sound(venue, keep):
    record(venue)
    firm = keep(RawFix(venue.address("fix")))
    firm.log_on(f"95=9|96={UNKNOWN}|554={UNKNOWN}")
    firm.ask("1", f"112=echo {UNKNOWN}")
    [found] = connections(venue)
    logon, *rest = Decoder().feed("".join(each["data"] for each in found["messages"]).encode())
    assert (logon[49], logon[96], logon[554]) == ("FIRM", "********", "********")
    assert [each[35] for each in rest].count("0") == 2
    assert UNKNOWN not in json.dumps(found)


def test_no_reply_repeats_a_password_that_ran_into_another_field(venue, keep):
    record(venue)
    assert keep(RawFix(venue.address("fix"))).log_on(f"56=INET^554={UNKNOWN}") is None
    for route in ("traffic", "report", "sessions"):
        reply = json.dumps(venue.call("GET", f"/v1/{route}"))
        assert ("TargetCompID" in reply, UNKNOWN in reply) == (True, False)


def streams(password):
    logon = fix("A", 1, f"98=0|108=0|554={password}")
    plain, soup = fix("A", 1, "98=0|108=0"), login_request("FIRM", password)
    yield from (logon, soup, logon[:-5], soup[:-5], logon[20:], soup[2:], soup[3:], soup + soup)
    yield from (
        logon.replace(b"\x01", b"|"),
        logon.replace(b"\x01554", b"|554"),
        plain + logon[:-4],
    )
    yield from (fix("A", 1, f"{tag}={password}") for tag in (925, 1402, 1404, 58, 20001))
    yield fix("A", 1, f"95=4|96=a\x0158={password}")
    yield fix("A", 1, f"56=INET554={password}")
    yield fix("A", 1, f"8=FIX.4.2 {password}")
    yield fix("D", 1, f"58={password}")
    yield plain + fix("BE", 2, f"553=FIRM|554={password}|925={password}2")
    yield plain + fix("D", 2, f"11=A^554={password}")
    yield plain + logon[:-4] + b"999\x01" + soup
    yield from (frame(kind, password.encode()) for kind in (b"+", b"U", b"L", b"O", b"S"))
    yield login_request("FIRM", session=password)
    yield login_request() + logon + bytes(20_000)
    yield soup + frame(b"U", soup)
    if password == KNOWN:
        yield from (fix("A", 1, f"{tag}={password}") for tag in (49, 56, 553))
        yield login_request(password[:6], "FIRM")
        yield frame(b"L", f"ABC{password}".ljust(46).encode())


@pytest.mark.parametrize("password", [KNOWN, UNKNOWN])
@pytest.mark.parametrize("name", ["fix", "guarded", "ouch", "itch", "json"])
@pytest.mark.parametrize("login", ["", "FIRM"], ids=["cut at once", "cut when asked"])
def test_no_password_is_given_however_it_comes(recorder, name, password, login):
    for stream in streams(password):
        for step in (1, 7, len(stream)) if len(stream) < 1000 else [999]:
            recording = recorder.begin(name)
            recording.login = login
            for start in range(0, len(stream), step):
                recording.add(True, stream[start : start + step])
            kept = repr(recording.messages())
            assert recording.messages() or recording.unfinished_bytes()
            assert password[:3] not in kept, stream
            assert password[-4:] not in kept, stream


def test_it_is_bounded_and_lets_ended_connections_go_first(recorder):
    live = recorder.begin("fix")
    live.add(True, fix("A", 1, "") * 2 * MAX_MESSAGES + fix("D", 2, "58=" + "x" * 5000))
    assert (len(live.messages()), live.count) == (MAX_MESSAGES, 2 * MAX_MESSAGES + 1)
    assert live.messages()[-1].piece.startswith("a message of 5,")
    for _ in range(MAX_CONNECTIONS):
        recorder.begin("fix").ended = "logged out"
    assert (len(recorder.recordings), recorder.recordings[0]) == (MAX_CONNECTIONS, live)


def numbered_messages(name):
    """From the venue, each of another length."""
    for number in range(3_000):
        text = f"{number:08}{'x' * (number % 40)}"
        if name == "fix":
            yield fix("8", number + 1, f"58={text}")
        else:
            yield f'{{"n": "{text}"}}\n'.encode() if name == "json" else frame(b"S", text.encode())


@pytest.mark.parametrize("name", ["fix", "ouch", "json"])
@pytest.mark.parametrize("in_write", [1, 7, 3_000])
def test_a_flood_leaves_its_latest_messages_whole(recorder, name, in_write):
    sent, recording = list(numbered_messages(name)), recorder.begin(name)
    recording.login = "FIRM"
    for start in range(0, len(sent), in_write):
        recording.add(False, b"".join(sent[start : start + in_write]))
    kept = recording.messages()
    assert [each.piece for each in kept] == sent[-MAX_MESSAGES:]
    assert [each.place for each in kept] == sorted({each.place for each in kept})
    assert recording.passed_over_bytes >= sum(map(len, sent)) - MAX_WAITING_BYTES > 0


@pytest.mark.parametrize("name", ["fix", "ouch", "json"])
def test_a_long_first_write_is_cut_only_between_messages(recorder, name):
    sent, recording = list(numbered_messages(name))[60:220], recorder.begin(name)
    recording.add(False, b"".join(sent))
    assert [each.piece for each in recording.messages()] == sent[-MAX_MESSAGES:]
    assert recording.count == len(sent)


def test_heartbeats_do_not_push_messages_out(recorder):
    recording = recorder.begin("ouch")
    recording.login = "FIRM"
    recording.add(False, frame(b"S", b"the only report of the day"))
    for _ in range(MAX_WAITING_BYTES):
        recording.add(False, frame(b"H", b""))
    assert [each.piece[3:] for each in recording.messages()] == [b"the only report of the day"]


def test_messages_are_found_by_login_and_decoded(venue, log_in, keep):
    log_in(venue, "OTHER")
    log_in(venue).enter("A", "B", 100, 100_000)
    keep(RawFix(venue.address("fix"), target="NYSE")).log_on()
    [found] = connections(venue, "?login=USER&decode=true")
    decoded = [each["decoded"][0] for each in found["messages"]]
    assert [each["name"] for each in decoded[:3]] == [
        "Login Request",
        "Login Accepted",
        "Enter Order",
    ]
    [accepted] = [each for each in decoded if each["name"] == "Accepted"]
    assert accepted["sequence"] == 2
    assert {"name": "side", "value": "B", "meaning": "buy"} in accepted["fields"]
    assert [each["port"] for each in connections(venue, "?login=")] == ["fix"]
    assert [each["login"] for each in connections(venue, "?port=ouch&limit=1")] == ["USER"]
    assert "decoded" not in connections(venue)[0]["messages"][0]
    assert venue.request("GET", "/v1/traffic?decode=1") == (
        400,
        {"error": "decode: '1' is not true or false"},
    )
