import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from exchange.server import sockets
from exchange.testing.clients.mold import MoldClient
from tests.support.paths import program
from tests.support.random_flow import FLOW_CONFIG, RandomFlow
from tests.support.raw_feeds import RawMold, sessions_of, whole_stream
from tests.support.raw_ouch import enter_order
from tests.support.venue import port

SESSION = b"2017061201"
END = 0xFFFF
PRICE = 100_000
# System Events O, S and Q, with one symbol's directory entry and state.
OPENING = 5


def mold_port(*addresses, more=""):
    return port("mold", "mold", f"destination = {list(addresses)}\n{more}")


def orders(count):
    return [enter_order(f"T{n}", "B", 100, PRICE) for n in range(count)]


@pytest.fixture
def receiver(keep):
    return keep(RawMold())


@pytest.fixture
def venue(start_venue, receiver):
    return start_venue(mold_port(receiver.address))


def test_every_destination_gets_the_itch_stream_in_full_packets(start_venue, keep, log_in):
    receivers = [keep(RawMold()), keep(RawMold())]
    venue = start_venue(mold_port(*(each.address for each in receivers)))
    log_in(venue).reports(*orders(100))
    stream = whole_stream(venue, keep)
    for receiver in receivers:
        # An Add Order takes 38 bytes, so 36 of them fit in 1,400 with the header.
        assert [receiver.data() for _ in range(4)] == [
            (SESSION, first, count, stream[first - 1 : first - 1 + count])
            for first, count in ((1, OPENING), (6, 36), (42, 36), (78, 28))
        ]
    [session] = sessions_of(venue, "mold")
    assert (session["login"], session["messages_sent"]) == ("2017061201", 105)


def test_heartbeats_and_end_of_session_carry_the_next_number_and_use_none(venue, receiver, log_in):
    assert receiver.packet()[:3] == (SESSION, 1, OPENING)
    assert [receiver.packet(), receiver.packet()] == [(SESSION, 6, 0, [])] * 2
    client = log_in(venue)
    client.enter("A", "B", 100, PRICE)
    client.close()
    assert receiver.data()[:3] == (SESSION, 6, 1)
    venue.stop()
    assert [receiver.data() for _ in range(5)] == [(SESSION, 7, END, [])] * 5


def test_a_request_gets_one_packet_of_what_has_been_sent(venue, keep, log_in):
    log_in(venue).reports(*orders(100))
    stream, asker = whole_stream(venue, keep), keep(RawMold())
    for first, wanted, given in ((1, 1, 1), (7, 3, 3), (10, END, 36), (104, 50, 2)):
        asker.request(venue.address("mold"), first, wanted)
        assert asker.packet() == (SESSION, first, given, stream[first - 1 : first - 1 + given])
    assert sessions_of(venue, "mold")[0]["messages_handled"] == 4


@pytest.mark.parametrize(
    ("request_", "reason"),
    [
        ((0, 1), "it asks for message 0, and 1 to 5 have been sent"),
        ((6, 1), "it asks for message 6, and 1 to 5 have been sent"),
        ((2**64 - 1, END), f"it asks for message {2**64 - 1}, and 1 to 5 have been sent"),
        ((1, 0), "it asks for no messages"),
        ((1, 1, b"OTHER\n\xff   "), r"session 'OTHER\n\xff' is not the current one, 2017061201"),
    ],
)
def test_a_bad_request_is_ignored_and_logged(venue, keep, log, request_, reason):
    asker = keep(RawMold())
    asker.request(venue.address("mold"), *request_)
    asker.request(venue.address("mold"), 2, 1)
    assert asker.packet()[:3] == (SESSION, 2, 1)
    [line] = log.of("re-request ignored")
    assert (line["port"], line["peer"], line["reason"]) == ("mold", asker.address, reason)


def test_many_bad_requests_are_counted_and_not_each_logged(venue, keep, log):
    asker = keep(RawMold())
    for size in range(21, 71):
        asker.socket.sendto(bytes(size), venue.address("mold"))
    asker.request(venue.address("mold"), 1, 1)
    asker.packet()
    venue.stop()
    assert [(line["times"], line["reason"]) for line in log.of("re-request ignored")] == [
        (1, "a MoldUDP64 header has 20 bytes, not 21"),
        (49, "a MoldUDP64 header has 20 bytes, not 70"),
    ]


class LossySocket(socket.socket):
    """Loses every tenth datagram, the first included, whether live or an answer."""

    heard = 0

    def recv(self, size):
        while True:
            datagram = super().recv(size)
            self.heard += 1
            if self.heard % 10 != 1:
                return datagram


def test_a_client_that_loses_one_packet_in_ten_recovers_the_exact_stream(start_venue, keep, log_in):
    lossy = keep(LossySocket(type=socket.SOCK_DGRAM))
    lossy.bind(("127.0.0.1", 0))
    venue = start_venue(FLOW_CONFIG + mold_port(f"127.0.0.1:{lossy.getsockname()[1]}"))
    client = MoldClient(lossy, venue.ports["mold"])
    with ThreadPoolExecutor(1) as pool:
        received = pool.submit(list, iter(client.receive, None))
        RandomFlow(venue, log_in, seed=1).run(100)
        stream = whole_stream(venue, keep)
        assert sessions_of(venue, "mold")[0]["messages_handled"] >= 10
        venue.call("POST", "/v1/reset")
        assert received.result() == stream


def test_requests_are_answered_while_the_venue_stops(venue, receiver, keep):
    stream = whole_stream(venue, keep)
    receiver.data()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(venue.stop)
        assert receiver.data().count == END
        asker = keep(RawMold())
        asker.request(venue.address("mold"), 1, 99)
        assert asker.packet().messages == stream


def test_a_reset_ends_the_session_and_starts_another(venue, receiver, keep, log_in):
    log_in(venue).enter("A", "B", 100, PRICE)
    opening, added = receiver.data(), receiver.data()
    venue.call("POST", "/v1/reset")
    assert receiver.data() == (SESSION, 7, END, [])
    assert receiver.data() == opening._replace(session=b"2017061202")
    log_in(venue).enter("A", "B", 200, PRICE)
    again = receiver.data()
    assert again[:3] == (b"2017061202", 6, 1)
    asker = keep(RawMold())
    for packet in (added, again):
        asker.request(venue.address("mold"), 6, 1, packet.session)
        assert asker.packet() == packet


def test_receivers_that_are_gone_or_never_read_hold_up_nobody(start_venue, keep, log_in):
    gone, stuck = keep(RawMold()), keep(RawMold())
    stuck.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)
    venue = start_venue(mold_port(gone.address, stuck.address))
    gone.close()
    assert len(log_in(venue).reports(*orders(1000))) == 1000
    assert sessions_of(venue, "mold")[0]["messages_sent"] == OPENING + 1000


def test_a_full_send_buffer_loses_packets_that_can_be_asked_for(
    start_venue, receiver, log_in, log, monkeypatch
):
    """Loopback never fills one, so this socket only says that it is full."""

    class Full:
        def sendto(self, packet, address):
            raise BlockingIOError

    real = sockets.Destination
    monkeypatch.setattr(sockets, "Destination", lambda name, _, to: real(name, Full(), to))
    venue = start_venue(mold_port(receiver.address))
    assert log_in(venue).enter("A", "B", 100, PRICE)[0]["type"] == "A"
    assert log.of("packet not sent")[0]["reason"] == "the socket's buffer is full"
    receiver.request(venue.address("mold"), 1, 99)
    assert receiver.packet()[:3] == (SESSION, 1, OPENING + 1)


def test_tshark_reads_our_packets(venue, receiver, keep, log_in, tmp_path):
    client = log_in(venue)
    client.reports(*orders(50))
    client.close()
    stream = whole_stream(venue, keep)
    while receiver.packet()[1:3] != (56, 0):
        pass
    venue.stop()
    receiver.data()
    text, capture = tmp_path / "mold.txt", tmp_path / "mold.pcap"
    text.write_text("".join(f"000000 {each.hex(' ')}\n" for each in receiver.datagrams))
    subprocess.run([program("text2pcap"), "-q", "-u", "40000,26477", text, capture], check=True)
    fields = [f"-emoldudp64.{name}" for name in ("session", "sequence", "count", "msgdata")]
    command = [program("tshark"), "-r", capture, "-dudp.port==26477,moldudp64", "-Tfields"]
    output = subprocess.check_output([*command, *fields, "-e_ws.expert.message"], text=True)
    *rows, end = [line.split("\t") for line in output.splitlines()]
    assert end[:3] == ["2017061201", "56", str(END)]
    seen = []
    for session, sequence, count, data, complaint in rows:
        assert (session, int(sequence), complaint) == ("2017061201", len(seen) + 1, "")
        messages = [bytes.fromhex(each) for each in data.split(",") if each]
        assert len(messages) == int(count)
        seen += messages
    assert seen == stream


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (
            mold_port("127.0.0.1:0"),
            "destination: 127.0.0.1:0 must be where a receiver listens: "
            "not port 0, nor this port's 'listen'",
        ),
        (
            mold_port("{receiver}", more="multicast_ttl = 2"),
            "multicast_ttl: no destination is a multicast group",
        ),
    ],
)
def test_a_bad_destination_is_refused(refusal, receiver, settings, said):
    assert refusal(settings.format(receiver=receiver.address)) == f"ports.mold.{said}"


def test_a_name_that_is_no_group_takes_no_multicast_keys(refusal, receiver):
    name = receiver.address.replace("127.0.0.1", "localhost")
    said = refusal(mold_port(name, more="multicast_ttl = 2"))
    assert said == "ports.mold.multicast_ttl: no destination is a multicast group"


def test_a_request_address_that_is_taken_is_refused(refusal, receiver, keep):
    taken = keep(RawMold()).address
    said = refusal(mold_port(receiver.address).replace("127.0.0.1:0", taken))
    assert said.startswith(f"ports.mold.listen: {taken} is already in use")
