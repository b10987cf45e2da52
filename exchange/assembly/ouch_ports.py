"""OUCH ports."""

from exchange.assembly.order_ports import idle_timeout_of, logins_of
from exchange.assembly.port_settings import PortSwitch
from exchange.gateways.ouch.port import OuchPort
from exchange.gateways.ouch.v42.codec import Ouch42Codec
from exchange.gateways.ouch.v50.codec import Ouch50Codec
from exchange.hub.hub import Hub
from exchange.ports.port import Port
from exchange.settings.config import Config, PortConfig


def build_ouch_port(
    hub: Hub, config: Config, name: str, port: PortConfig, switch: PortSwitch
) -> Port:
    venue, firms = str(config.venue_of(port)), switch.firms[name]
    codec = Ouch50Codec if port.protocol == "ouch50" else Ouch42Codec
    return OuchPort(
        hub,
        name,
        venue,
        logins_of(port),
        idle_timeout_of(port),
        firms,
        switch.behaviours[name],
        codec,
    )
