"""What users of other simulators have met in running them."""

from decimal import Decimal

from tests.support.process import default_config_on_free_ports
from tests.support.raw_feeds import GlimpseReader, ItchReader, JsonReader, RawMold, read_itch
from tests.support.raw_fix import expect
from tests.support.raw_soup import frame
from tests.support.venue import port

END_OF_SESSION = 0xFFFF


def test_an_idle_soup_client(start_venue, log_in):
    """Three heartbeats take longer than the port waits for a silent client."""
    venue = start_venue(port("own", "ouch42", 'idle_timeout = "2500ms"'))
    client = log_in(venue, port="own")
    for _ in range(3):
        assert client.packet(skip_heartbeats=False) == frame(b"H")
        client.write(frame(b"R"))
    assert client.log_out() == []
    assert log_in(venue, port="own").next_sequence == client.next_sequence


def test_an_idle_or_ending_mold_feed(start_venue, keep, log_in):
    receiver = keep(RawMold())
    venue = start_venue(port("mold", "mold", f'destination = "{receiver.address}"'))
    opening = receiver.data()
    assert receiver.packet() == (opening.session, 1 + opening.count, 0, [])
    log_in(venue).enter("A", "B", 100, 100_000)
    assert receiver.data()[:3] == (opening.session, 1 + opening.count, 1)
    venue.call("POST", "/v1/reset")
    assert receiver.data() == (opening.session, 2 + opening.count, END_OF_SESSION, [])
    assert {datagram[:10] for datagram in receiver.datagrams} == {b"2017061201"}


def test_every_feed_is_there_over_tcp_with_no_multicast(start_venue, keep):
    venue = start_venue(config=default_config_on_free_ports())
    ports = venue.call("GET", "/v1/ports")
    assert [each["name"] for each in ports if each["protocol"] == "mold"] == []
    offer = ("S", 1000, "ACME", 100_500)
    assert offer in [each[2:] for each in keep(ItchReader(venue)).catch_up()]
    assert offer in [
        tuple(read_itch(each).values())[5:] for each in keep(GlimpseReader(venue)).seen
    ]
    assert keep(JsonReader(venue)).levels()["sell", 100_500] == 1000


def test_a_newcomers_first_marketable_order_fills(start_venue, log_on):
    """The configuration is what runs when none is given, but for its port numbers."""
    firm = log_on(start_venue(config=default_config_on_free_ports("running")))
    accepted, *_, filled = firm.order("A", 1, 100, "10.05")
    expect([accepted, filled], "150=0", "150=2|14=100")
    # The live market may by now have bettered the configured offer.
    assert Decimal(filled[31]) <= Decimal("10.05")
