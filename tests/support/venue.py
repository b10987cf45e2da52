"""A venue on free loopback ports, with a manual clock."""

import json
import urllib.error
import urllib.request

from exchange.settings.values import Address

STANDARD = """
[control]
listen = "127.0.0.1:0"

[clock]
mode = "manual"

[venues.nasdaq]
rulebook = "nasdaq"

[[instruments]]
symbol = "ACME"

[ports.fix]
venue = "nasdaq"
protocol = "fix42"
listen = "127.0.0.1:0"

[ports.ouch]
venue = "nasdaq"
protocol = "ouch42"
listen = "127.0.0.1:0"

[ports.itch]
venue = "nasdaq"
protocol = "itch"
listen = "127.0.0.1:0"

[ports.json]
protocol = "json"
listen = "127.0.0.1:0"
"""
# Its bands start at 9.50 and 10.50, and a sale at 9.00 starts the short sale price test.
WITH_BANDS = STANDARD.replace('"ACME"', '"ACME"\nluld_tier = 1\nprior_close = "10.00"')


def port(name, protocol, settings="", venue="nasdaq"):
    """One more port, as TOML to add to a configuration."""
    return (
        f'\n[ports.{name}]\nvenue = "{venue}"\nprotocol = "{protocol}"\n'
        f'listen = "127.0.0.1:0"\n{settings}\n'
    )


BX = (
    '\n[venues.bx]\nrulebook = "bx"\n'
    + port("bx_fix", "fix42", venue="bx")
    + port("bx_ouch", "ouch42", venue="bx")
    + port("bx_itch", "itch", venue="bx")
)


class Venue:
    """Speaks to the control API with the standard library alone."""

    def __init__(self, control, ports):
        self.control = control
        self.ports = ports
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def address(self, name):
        address = Address(self.ports[name])
        return address.host, address.port

    def request(self, method, path, body=None):
        """The status and the decoded reply. `body` is JSON data, or raw bytes."""
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        request = urllib.request.Request(f"http://{self.control}{path}", data, method=method)
        try:
            with self._opener.open(request, timeout=10) as response:
                return response.status, json.load(response)
        except urllib.error.HTTPError as error:
            with error:
                return error.code, json.load(error)

    def call(self, method, path, body=None):
        status, reply = self.request(method, path, body)
        assert status == 200, reply
        return reply

    def away(self, bid, ask, symbol="ACME", market="arca"):
        return self.call("PUT", f"/v1/instruments/{symbol}/away/{market}", {"bid": bid, "ask": ask})

    def sale(self, price, symbol="ACME"):
        return self.call("POST", f"/v1/instruments/{symbol}/trades", {"price": price})

    def halt(self, symbol="ACME"):
        return self.call("POST", f"/v1/instruments/{symbol}/halt")

    def resume(self, symbol="ACME"):
        return self.call("POST", f"/v1/instruments/{symbol}/resume")

    def book(self, symbol="ACME", venue="nasdaq"):
        return self.call("GET", f"/v1/venues/{venue}/books/{symbol}")

    def queue(self, side="bids", **where):
        return [order["client_id"] for order in self.book(**where)[side]]

    def story(self, client_id):
        [story] = self.call("GET", f"/v1/orders?client_id={client_id}")
        return story

    def session(self, login):
        [found] = [each for each in self.call("GET", "/v1/sessions") if each["login"] == login]
        return found

    def set_pilot_group(self, group, symbol="ACME"):
        return self.call("PUT", f"/v1/instruments/{symbol}/tick-pilot", {"group": group})

    def announce(self, kind, symbol="ACME", **keys):
        path = f"/v1/instruments/{symbol}/corporate-actions"
        return self.call("POST", path, {"type": kind, **keys})

    def set_clock(self, time):
        return self.call("POST", "/v1/clock", {"set": time})
