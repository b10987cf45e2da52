import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exchange.decoding.fix_log import MAX_MESSAGE_BYTES
from exchange.decoding.messages import DecodeError
from exchange.decoding.rendering import as_json, as_text
from exchange.decoding.stream import decode_stream
from tests.decoding.samples import HEARTBEAT, ORDER, fix

DATA = "a\x0110=000\x018=FIX.4.2\x019=5\x01\nb"
WITH_DATA = fix("35=B", {95: len(DATA), 96: DATA, 58: "after"})
SEPARATORS = [
    b"\x01",
    b"|",
    b"^A",
    b" | ",
    b"\\x01",
    b"<SOH>",
    "\N{SYMBOL FOR START OF HEADING}".encode(),
]
LOG = b"started\r\n10:00:01 in  " + ORDER + b"\r\n\r\n10:00:02 out " + HEARTBEAT + WITH_DATA + b"\n"


def values(record):
    return {each["tag"]: each["value"] for each in record["fields"]}


def outcome(chunks):
    messages = []
    try:
        messages.extend(decode_stream(chunks))
    except DecodeError as error:
        return messages, str(error)
    return messages, None


def test_a_message_is_printed_with_its_names(decode):
    assert decode(b"10:00:01 in : " + ORDER + b"\n") == (
        0,
        "line 1: NewOrderSingle  [10:00:01 in :]\n"
        "      8 BeginString              FIX.4.2\n"
        "      9 BodyLength               47\n"
        "     35 MsgType                  D (NewOrderSingle)\n"
        "     49 SenderCompID             FIRM\n"
        "     56 TargetCompID             INET\n"
        "     11 ClOrdID                  A\n"
        "     54 Side                     1 (buy)\n"
        "     38 OrderQty                 100\n"
        "     44 Price                    10.05\n"
        f"     10 CheckSum                 {ORDER[-4:-1].decode()}\n",
        "",
    )


@pytest.mark.parametrize("separator", SEPARATORS)
def test_messages_are_found_among_other_text(records, separator):
    found = records(LOG.replace(b"\x01", separator))
    assert [(each["line"], each["prefix"], each["name"], each["problems"]) for each in found] == [
        (2, "10:00:01 in", "NewOrderSingle", []),
        (4, "10:00:02 out", "Heartbeat", []),
        (4, "", "News", []),
    ]
    assert values(found[2])[96] == (DATA.replace("\x01", "|") if separator == b"|" else DATA)
    assert values(found[2])[58] == "after"


@pytest.mark.parametrize("separator", SEPARATORS)
def test_it_does_not_matter_where_reads_end(separator):
    log = (LOG + ORDER[:40] + b"\n" + HEARTBEAT).replace(b"\x01", separator)
    whole = outcome([log])
    assert len(whole[0]) == 5
    assert outcome([bytes([each]) for each in log]) == whole
    for cut in range(len(log)):
        assert outcome([log[:cut], log[cut:]]) == whole


@pytest.mark.parametrize("text", ["either|or", "FIX.4.2", "two\nlines", "caf\xe9", "a=b"])
def test_awkward_text_stays_in_its_field(records, text):
    [record] = records(fix("35=5", {58: text, 39: 2}).replace(b"\x01", b"|"))
    assert (values(record)[58], record["problems"]) == (text, [])


def test_the_last_separator_may_be_missing(records):
    assert [each["problems"] for each in records(ORDER[:-1] + b"\n" + ORDER[:-1])] == [[], []]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_log_that_windows_saved(records, encoding):
    assert records(LOG.decode().encode(encoding)) == records(LOG)


def test_rotated_logs(records):
    assert records(gzip.compress(LOG) * 2) == records(LOG * 2)
    assert len(records(bytes(5000) + LOG)) == 3


@pytest.mark.parametrize(
    ("message", "problems"),
    [
        (b"8=FIX.4.2|9=5|35=0|10=160|", ["CheckSum is 160, but the bytes add up to 161"]),
        (b"8=FIX.4.2|9=500|35=0|10=001|", ["BodyLength is 500, but the body has 5 bytes"]),
        (b"8=FIX.4.2|35=0|10=245|", ["its second field is not BodyLength"]),
        (fix("35=B|95=2|96=abc"), ["data field 96 does not have the 2 bytes stated"]),
        (fix("35=B|95=9999|96=abc"), ["data field 96 does not have the 9999 bytes stated"]),
        (fix("35=B|58=a\x01b"), ["what follows field 58 is not tag=value"]),
    ],
)
def test_a_fault_is_flagged_and_the_next_message_is_read(records, decode, message, problems):
    assert [each["problems"] for each in records(message + ORDER)] == [problems, []]
    assert f"\n  ! {problems[0]}\n" in decode(message).out


def test_a_message_that_is_cut_short_is_shown_and_fails_the_run(decode):
    status, out, err = decode(HEARTBEAT + b"\n" + ORDER[:26] + b"\nrestarted\n" + HEARTBEAT)
    assert "FIR\n  ! it is cut short before its CheckSum\nline 4: Heartbeat" in out
    assert (status, err) == (
        2,
        "error: FILE: line 2: NewOrderSingle cannot be read: it is cut short before its CheckSum\n",
    )


def test_no_cut_goes_unnoticed():
    for cut in range(len(b"8=FIX"), len(ORDER) - 1):
        messages, error = outcome([HEARTBEAT + b"\n" + ORDER[:cut]])
        assert [each.unreadable for each in messages] == [False, True]
        assert error.startswith("line 2: ")


def test_a_message_without_an_end_is_given_up_at_the_cap():
    def endless():
        yield b"8=FIX.4.2|9=5|35=0|58="
        for _ in range(MAX_MESSAGE_BYTES >> 20):
            yield b"x" * (1 << 20)
        pytest.fail("it read on")

    assert next(decode_stream(endless())).problems == ["it has no CheckSum in 4194304 bytes"]


def test_a_log_that_lost_its_separators(decode):
    status, out, err = decode(b"\n" + ORDER.replace(b"\x01", b""))
    assert (status, out) == (2, "")
    assert err.startswith("error: FILE: line 2: the fields have no separators")


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_control_characters_are_escaped(decode, flags):
    text = "\x1b[2J\x07\x7f\x9b\r"
    log = b"\x1b]0;\xe2\x80\xae " + fix("35=\x1b", {58: text, 355: "\xe2\x80\xae"})
    out = decode(log, *flags).out
    assert "[2J" in out
    assert out.replace("\n", "").isprintable()


@pytest.mark.parametrize("flags", [(), ("--json",)])
@pytest.mark.parametrize(
    "log",
    [
        fix("35=A|553=ME|554=hunter2|925=hunter2"),
        fix("35=A|95=7|96=hunter2"),
        fix("35=BE|1401=7|1402=hunter2"),
        fix("35=A", {554: "a|hunter2"}).replace(b"\x01", b"|"),
        fix("35=3", {58: "bad logon 553=ME|554=hunter2"}),
        fix("35=A|554=hunter2|141=Y")[:-9],
        b"553=ME|554=hunter2|10=000|" + HEARTBEAT,
    ],
)
def test_passwords_are_masked(decode, log, flags):
    _, out, err = decode(log, *flags)
    assert "********" in out
    assert "hunter2" not in out + err


PIECES = [
    b"8=FIX.4.2",
    b"9=5",
    b"10=",
    b"161",
    b"95=3",
    b"96=",
    b"|",
    b"\x01",
    b"^A",
    b"\n",
    b"\xff",
]


@given(st.lists(st.sampled_from([*PIECES, HEARTBEAT]), max_size=30))
def test_any_jumble_ends_in_messages_or_a_plain_error(pieces):
    messages, error = outcome(pieces)
    assert messages or error
    for each in messages:
        assert (as_text(each) + as_json(each)).replace("\n", "").isprintable()
