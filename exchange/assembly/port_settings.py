"""The settings of the order ports that can be changed while the venue runs."""

from contextlib import suppress
from typing import Any

from msgspec.structs import replace

from exchange.assembly.order_ports import behaviour_of, firms_of
from exchange.hub.hub import Hub
from exchange.hub.keeping import KeptRecord
from exchange.settings.checks import check_port
from exchange.settings.config import ORDER_PROTOCOLS, Config, OrderChoices, PortConfig, PortSettings
from exchange.settings.convert import convert
from exchange.settings.errors import InvalidValueError
from exchange.settings.written import as_written

CHANGEABLE_KEYS = (*OrderChoices.__struct_fields__, "mpids", "cancel_on_disconnect", "throttle")


class PortSwitch:
    """`chosen` is in force. A port shares its `firms` and `behaviours`, and so sees a change."""

    def __init__(self, hub: Hub, config: Config) -> None:
        self._config = config
        self._configured = {
            str(name): port
            for name, port in config.ports.items()
            if port.protocol in ORDER_PROTOCOLS
        }
        self.chosen = dict(self._configured)
        self.firms = {name: firms_of(config, port) for name, port in self.chosen.items()}
        self.behaviours = {name: behaviour_of(port) for name, port in self.chosen.items()}
        self.kept = KeptRecord(hub.keeper, ["ports"])

    def choose(self, name: str, port: PortConfig) -> None:
        """Raises InvalidValueError. An order keeps the choices with which it was entered."""
        check_port(self._config, port, ())
        self.chosen[name] = port
        self.firms[name].become(firms_of(self._config, port))
        self.behaviours[name].become(behaviour_of(port))
        change = {"configured": _written(self._configured[name]), "choice": _written(port)}
        self.kept.put({**self.kept.record, name: change})

    def resume(self) -> None:
        """Go on from what a journal had, except where the configuration has been edited since."""
        stored = self.kept.record
        if stored:
            self.kept.put({})
        for name, change in stored.items():
            port = self._configured[name]
            if change["configured"] == _written(port):
                choice = convert(change["choice"], PortSettings)
                keys = {key: getattr(choice, key) for key in CHANGEABLE_KEYS}
                with suppress(InvalidValueError):
                    self.choose(name, replace(port, **keys))


def _written(port: PortConfig) -> dict[str, Any]:
    return {key: value for key, value in as_written(port).items() if key in CHANGEABLE_KEYS}
