"""`venuesim serve`."""

import asyncio
import json
import signal
from contextlib import closing, suppress
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from structlog.typing import FilteringBoundLogger

from exchange import build
from exchange.cli.history_progress import HistoryProgress
from exchange.cli.logs import LogLevel, start_logging
from exchange.control.bodies import PortView
from exchange.control.routes import Control
from exchange.control.stories import tell
from exchange.hub.clock import ClockMode
from exchange.journal.journal import Journal
from exchange.server.collector import Collector
from exchange.server.loop import new_event_loop
from exchange.server.server import Server
from exchange.settings.closures import closure_notice
from exchange.settings.errors import InputError, InvalidValueError
from exchange.settings.load import default_config_path, load_config
from exchange.settings.overrides import HistoryFlags, overridden
from exchange.settings.values import Address

_SYMBOLS_SHOWN = 12


def serve(
    config: Annotated[
        Path | None, typer.Option(help="A TOML file. Without one, a sample market runs.")
    ] = None,
    ready_file: Annotated[
        Path | None, typer.Option(help="Once every port listens, write their addresses here.")
    ] = None,
    log_level: Annotated[LogLevel, typer.Option(help="The least that is logged.")] = "info",
    data_dir: Annotated[
        Path | None, typer.Option(help="Keep a journal in this folder, and go on from what it has.")
    ] = None,
    clock: Annotated[ClockMode | None, typer.Option(help="In place of clock.mode.")] = None,
    flow: Annotated[
        bool | None, typer.Option("--flow/--no-flow", help="Turn the live market on or off.")
    ] = None,
    free_ports: Annotated[
        bool, typer.Option("--free-ports", help="Let the system pick every port number.")
    ] = False,
    history: Annotated[
        Path | None, typer.Option(help="Replay this ITCH 5.0 or LOBSTER message file.")
    ] = None,
    symbol: Annotated[
        list[str] | None, typer.Option(help="Replay only this stock of the file. Repeat for more.")
    ] = None,
    speed: Annotated[
        str | None, typer.Option(help="Of the replay: a multiple of real time, or max.")
    ] = None,
) -> None:
    """Run the venue until SIGINT or SIGTERM."""
    path = config or default_config_path("default" if history is None else "history")
    settings = load_config(path, HistoryFlags(history, symbol, speed))
    settings = overridden(settings, clock=clock, flow=flow, free_ports=free_ports)
    progress = HistoryProgress()
    log = start_logging(log_level, None if settings.history is None else progress.log_stream())
    collector = Collector()
    collector.install()
    journal = None if data_dir is None else Journal(data_dir, settings, log.warning)
    try:
        server = Server(settings, log, journal)
        server.each_tick.append(
            lambda: collector.sweep_if_due(len(server.simulator.hub.history.stories))
        )
        server.each_tick.append(lambda: progress.tick(server.simulator, log))
        with closing(progress), asyncio.Runner(loop_factory=new_event_loop) as runner:
            runner.run(_run(server, ready_file, log))
    except InvalidValueError as invalid:
        raise InputError(f"{path}: {invalid}") from None
    if ready_file is not None:
        with suppress(OSError):
            ready_file.unlink()
    if server.failure is not None:
        raise server.failure
    if journal is not None:
        journal.close()


async def _run(server: Server, ready_file: Path | None, log: FilteringBoundLogger) -> None:
    loop = asyncio.get_running_loop()
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        try:
            loop.add_signal_handler(stop_signal, server.stopping.set)
        except NotImplementedError:
            signal.signal(stop_signal, lambda *_: loop.call_soon_threadsafe(server.stopping.set))
    await server.start()
    try:
        _print_ports(server)
        _tell_of_closure(server, log)
        if not server.simulator.is_recovered:
            _warn_of_rejected_seeds(server, log)
        if ready_file is not None:
            _write_ready_file(ready_file, server)
        if server.simulator.is_recovered:
            log.info("recovered", open_orders=len(server.simulator.hub.engine.ledger.orders))
        log.info("ready", control=server.control_address, build=build.kind())
        await server.stopping.wait()
        log.info("stopping")
    finally:
        await server.stop()


def _print_ports(server: Server) -> None:
    control = Control(server.simulator, server.addresses)
    headings = ("Port", "Protocol", "Venue", "Address", "CompID", "Notes")
    # Without padding, the sample market fits in 80 columns.
    table = Table(*headings, box=box.SIMPLE_HEAD, show_edge=False, padding=0)
    for column in table.columns:
        column.overflow = "fold"
    table.add_row("control", "http", "", server.control_address)
    for port in control.ports():
        venue = port.venue or "all"
        table.add_row(port.name, port.protocol, venue, port.address, port.comp_id, _notes(port))
    instruments = server.simulator.config.instruments
    symbols = [each.symbol for each in instruments if not each.symbol.is_option]
    more = f" and {len(symbols) - _SYMBOLS_SHOWN} more" if len(symbols) > _SYMBOLS_SHOWN else ""
    clock = control.clock()
    phases = ", ".join(f"{venue} {phase}" for venue, phase in clock.phases.items())
    if len(set(clock.phases.values())) == 1:
        phases = f"phase: {next(iter(clock.phases.values()))}"
    console = Console(markup=False, highlight=False)
    console.print(table)
    console.print(f"Symbols: {', '.join(symbols[:_SYMBOLS_SHOWN]) or 'none'}{more}")
    if series := [each.symbol for each in instruments if each.symbol.is_option]:
        console.print(f"Option series: {len(series):,}, such as {series[0].replace(' ', '')}")
    console.print(f"Clock: {clock.time[:19].replace('T', ' ')} New York, {clock.mode} ({phases})")
    console.print(f"Dashboard: {_dashboard_link(server.control_address)}", soft_wrap=True)


def _dashboard_link(control_address: str) -> str:
    """A browser cannot be sent to the address that stands for every interface."""
    address = Address(control_address)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address.host, address.host)
    return f"http://{Address.of(host, address.port)}/"


def _tell_of_closure(server: Server, log: FilteringBoundLogger) -> None:
    simulator = server.simulator
    if notice := closure_notice(simulator.config, simulator.hub.now_ns):
        typer.echo(notice)
        log.warning("market closed", why=notice)


def _notes(port: PortView) -> str:
    notes = {"TLS": port.tls, "drop copy": port.drop_copy}
    destinations = [f"to {address}" for address in port.destinations]
    return "\n".join([*(note for note, applies in notes.items() if applies), *destinations])


def _warn_of_rejected_seeds(server: Server, log: FilteringBoundLogger) -> None:
    """A venue that starts closed takes none, and its empty book would be a puzzle."""
    hub = server.simulator.hub
    for story in hub.history.stories.values():
        if story.latest.status == "rejected":
            told = tell(story, hub.engine)
            reason = told.history[-1].explanation
            log.warning("configured order rejected", client_id=told.client_id, reason=reason)


def _write_ready_file(path: Path, server: Server) -> None:
    """Atomically, so that whoever sees the file can read all of it."""
    ready = {"control": server.control_address, "ports": server.addresses}
    unfinished = path.parent / f".{path.name}.tmp"
    try:
        unfinished.write_text(json.dumps(ready) + "\n")
        unfinished.replace(path)
    except OSError as error:
        with suppress(OSError):
            unfinished.unlink()
        raise InputError(f"--ready-file: cannot write {path}: {error.strerror}") from None
