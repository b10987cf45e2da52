"""FIX ports."""

from collections import deque
from pathlib import Path

from exchange.assembly.order_ports import logins_of
from exchange.assembly.port_settings import PortSwitch
from exchange.gateways.fix.applications import Applications, DropCopyFilter
from exchange.gateways.fix.port import FixPort
from exchange.hub.hub import Hub
from exchange.ports.port import Port
from exchange.settings.config import Config, PortConfig
from exchange.settings.errors import InvalidValueError, KeyPath
from exchange.settings.files import MAX_FILE_BYTES
from protocols.fix.dictionary import Dictionary, DictionaryError, combine, parse_dictionary
from protocols.fix.versions import FixVersion

VERSIONS: dict[str, FixVersion] = {"fix42": "4.2", "fix44": "4.4", "fix50sp2": "5.0SP2"}

_DICTIONARY_VERSIONS = {
    "fix42": ["FIX.4.2"],
    "fix44": ["FIX.4.4"],
    "fix50sp2": ["FIXT.1.1", "FIX.5.0SP2"],
}
# A reset builds the ports again, and must not fail halfway because a file has gone since.
_loaded: deque[tuple[PortConfig, Dictionary]] = deque(maxlen=64)


def build_fix_port(
    hub: Hub, config: Config, name: str, port: PortConfig, switch: PortSwitch
) -> Port:
    venue, version = str(config.venue_of(port)), VERSIONS[port.protocol]
    applications = Applications(
        hub,
        venue,
        switch.firms[name],
        dialect=config.venue_settings(port).dialect,
        version=version,
        venue_tags=port.venue_tags,
        drop_copy=_drop_copy_of(port),
    )
    built = FixPort(
        hub,
        name,
        venue,
        logins_of(port),
        applications,
        switch.behaviours[name],
        version=version,
        comp_id=str(port.comp_id or hub.engine.venues[venue].rulebook.comp_id),
        reset_on_logon=port.reset_on_logon,
        dictionary=dictionary_of(name, port),
    )
    if port.drop_copy is not None:
        # So that copies made before the first logon wait for it.
        for login in port.logins or []:
            built.open(str(login.username))
    return built


def dictionary_of(name: str, port: PortConfig) -> Dictionary | None:
    """Raises InvalidValueError for files that the port cannot use."""
    if port.dictionary is None:
        return None
    for settings, dictionary in _loaded:
        if settings is port:
            return dictionary
    path: KeyPath = ("ports", name, "dictionary")
    files: list[tuple[KeyPath, str]] = (
        [((*path, index), file) for index, file in enumerate(port.dictionary)]
        if isinstance(port.dictionary, list)
        else [(path, port.dictionary)]
    )
    versions = _DICTIONARY_VERSIONS[port.protocol]
    if len(files) != len(versions):
        count = "one file" if len(versions) == 1 else "a list of two files"
        cause = f"{port.protocol} takes {count}, for {' and then '.join(versions)}"
        raise InvalidValueError(path, cause)
    parts = [_read(*file, version) for file, version in zip(files, versions, strict=True)]
    dictionary = parts[0] if len(parts) == 1 else combine(parts[0], parts[1])
    if "A" not in dictionary.messages or not dictionary.header.members:
        raise InvalidValueError(path, "it lacks a header or a Logon, so nobody could log on")
    _loaded.append((port, dictionary))
    return dictionary


def _read(path: KeyPath, file: str, version: str) -> Dictionary:
    try:
        with Path(file).open("rb") as source:
            data = source.read(MAX_FILE_BYTES + 1)
        if len(data) > MAX_FILE_BYTES:
            raise InvalidValueError(path, f"{file} is over the limit of {MAX_FILE_BYTES} bytes")
        dictionary = parse_dictionary(data)
    except OSError as error:
        raise InvalidValueError(path, f"{file} cannot be read: {error.strerror}") from None
    except DictionaryError as error:
        raise InvalidValueError(path, f"{file} is not a QuickFIX dictionary: {error}") from None
    if dictionary.version != version:
        raise InvalidValueError(path, f"{file} is for {dictionary.version}, not {version}")
    return dictionary


def _drop_copy_of(port: PortConfig) -> DropCopyFilter | None:
    if port.drop_copy is None:
        return None
    mpids, ports = port.drop_copy.mpids, port.drop_copy.ports
    return DropCopyFilter(
        None if mpids is None else [str(mpid) for mpid in mpids],
        None if ports is None else [str(name) for name in ports],
    )
