"""Reads a configuration file."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path

from exchange.settings.checks import check_venues, checked_config
from exchange.settings.config import Config
from exchange.settings.convert import convert
from exchange.settings.errors import InputError, InvalidValueError
from exchange.settings.files import paste_hint, read_text, shipped_folder
from exchange.settings.instrument_lists import with_listed_instruments
from exchange.settings.overrides import HistoryFlags
from exchange.settings.port_files import locate_port_files


def default_config_path(name: str = "default") -> Path:
    return shipped_folder("config") / f"{name}.toml"


def load_config(path: Path, history: HistoryFlags | None = None) -> Config:
    text = read_text(path)
    try:
        config = convert(tomllib.loads(text, parse_float=Decimal), Config)
        if config.instrument_lists:
            check_venues(config)
            config = with_listed_instruments(config, path.parent)
        locate_port_files(config, path.parent)
        if history is not None:
            config.history = history.applied_to(config.history)
        return checked_config(config)
    except RecursionError:
        raise InputError(f"{path}: it is nested too deeply") from None
    except InvalidValueError as error:
        if history is not None and history.file is not None and error.path[:1] == ("history",):
            raise InputError(f"--history: {error.cause}") from None
        raise InputError(f"{path}: {error}") from None
    except ArithmeticError:
        raise InputError(f"{path}: a number has too large an exponent") from None
    except ValueError as error:
        line = re.search(r"at line ([0-9]+)", str(error))
        hint = paste_hint(text, int(line[1])) if line else ""
        if str(error).startswith("Cannot overwrite a value"):
            hint = "; this key is given twice"
        raise InputError(f"{path}: not valid TOML: {error}{hint}") from None
