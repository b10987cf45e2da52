"""A whole market, assembled from a configuration. `exchange.server` adds the sockets."""

import time
from collections.abc import Callable

from exchange.assembly.feed_ports import build_feed_port
from exchange.assembly.fix_ports import build_fix_port
from exchange.assembly.market import build_engine, opening_commands, stocks_first
from exchange.assembly.ouch_ports import build_ouch_port
from exchange.assembly.port_settings import PortSwitch
from exchange.core.commands import AdvanceClock, OpenListings
from exchange.feeds.itch_feed import ItchFeeds
from exchange.feeds.recent_trades import RecentTrades
from exchange.flow.history.player import Player
from exchange.flow.history.replay import HistoryReplay
from exchange.flow.switch import FlowSwitch
from exchange.flow.timeline import Timeline
from exchange.hub.clock import Clock
from exchange.hub.hub import Hub
from exchange.hub.keeping import Kept, KeptRecord
from exchange.journal.folder import Opening
from exchange.journal.journal import Journal
from exchange.journal.shelves import TemporaryShelf, Warn
from exchange.ports.port import Conversation, Link, Port
from exchange.settings.config import (
    DEFAULT_START,
    FIX_PROTOCOLS,
    OUCH_PROTOCOLS,
    Config,
    InstrumentConfig,
    PortConfig,
)
from exchange.settings.errors import InputError


class Simulator:
    """With a `journal`, it goes on from what that has, and adds to it.

    A source on the `timeline` acts whenever the clock passes its time. A reset drops them all.
    """

    def __init__(
        self, config: Config, journal: Journal | None = None, warn: Warn = lambda *_, **__: None
    ) -> None:
        self.config = config
        self.journal = journal
        self._warn = warn
        self.conversations: dict[Conversation, None] = {}
        self.before_reset: list[Callable[[], None]] = []
        self.after_reset: list[Callable[[], None]] = []
        # Around the moment when some sessions' counts go back to 0.
        self.before_new_day: list[Callable[[], None]] = []
        self.after_new_day: list[Callable[[], None]] = []
        self._resets = 0
        # From before a reset, each with the connections that may yet read their last words from it.
        self._old_shelves: dict[TemporaryShelf, list[Conversation]] = {}
        self.is_recovered = journal is not None and journal.opening is not None
        if journal is None or journal.opening is None:
            self._open()
        else:
            self._recover(journal, journal.opening)

    def reset(self) -> None:
        self.hub.flush()
        for conversation in list(self.conversations):
            conversation.end("the venue was reset")
            conversation.link.pump()
        # What the end of those connections does to the old market is no longer of record.
        self.hub.keeper.detach()
        for call in self.before_reset:
            call()
        self._old_shelves[self._shelf] = list(self.conversations)
        self._close_old_shelves()
        self._resets += 1
        if self.history is not None:
            self.history.player.stop()
        self._open()
        for call in self.after_reset:
            call()

    def begin(self, is_tick: bool = False) -> None:
        """Start a batch. `hub.flush` ends it."""
        now_ns = self.clock.now_ns() if self.history is None else self.history.keep_up(is_tick)
        if now_ns is None:
            self.hub.begin(self.hub.now_ns, time.time_ns())
        else:
            self._begin_at(now_ns)

    def converse(self, port: str, link: Link) -> Conversation:
        conversation = self.ports[port].converse(link)
        self.conversations[conversation] = None
        return conversation

    def tick(self) -> None:
        self.begin(is_tick=True)
        for port in self.ports.values():
            port.tick()
        for conversation in self.conversations:
            conversation.tick()
            self.hub.wake(conversation)
        self.hub.flush()
        self._close_old_shelves()
        if self.journal is not None:
            self.journal.tick()

    def say_goodbye(self, why: str) -> None:
        """Nothing is cancelled: drop copies and feeds would hear of it after their goodbyes."""
        self.begin()
        for conversation in self.conversations:
            if conversation.intake is not None:
                conversation.intake.spare_orders()
            conversation.say_goodbye(why)
            self.hub.wake(conversation)
        self.hub.flush()

    def move_clock(self, time_ns: int) -> None:
        self.clock.move_to(time_ns, self.hub.now_ns)
        if self.history is not None:
            self.history.play_to(time_ns)
        self._begin_at(time_ns)
        self.hub.submit(AdvanceClock(time_ns))

    def _roll_sessions(self, venues: list[str]) -> None:
        ports = [port for port in self.ports.values() if port.venue in venues]
        # All requests first, since drop copies and feeds must hear of them before their goodbyes.
        for port in ports:
            port.finish_requests()
        self.hub.flush()
        for port in ports:
            port.end_sessions()
        self.hub.flush()
        for call in self.before_new_day:
            call()
        for venue in venues:
            self.hub.days.roll(venue)
            self.itch.begin_session(venue)
        for port in ports:
            port.begin_sessions()
        for call in self.after_new_day:
            call()

    def _close_old_shelves(self) -> None:
        for shelf, readers in list(self._old_shelves.items()):
            if self.conversations.keys().isdisjoint(readers):
                shelf.close()
                del self._old_shelves[shelf]

    def _begin_at(self, now_ns: int) -> None:
        real_ns = time.time_ns()
        if self.timeline.next_ns <= now_ns:
            self.timeline.play(now_ns, real_ns)
        self.hub.begin(now_ns, real_ns)

    def _open(self) -> None:
        """A new market, as the configuration has it."""
        clock = self.config.clock
        self.clock = Clock(clock.mode, int(clock.start or DEFAULT_START))
        self._assemble(self.clock.now_ns())
        if self.journal is not None:
            self.journal.begin(self.hub, Opening(self.hub.now_ns, self._resets), is_new=True)
        self._begin_at(self.clock.now_ns())
        for instrument in stocks_first(self.config):
            self._seed(instrument)
        self.flow.open()
        if self.history is not None:
            self.history.open(self.clock, is_recovered=False)
            self.begin()
        self.hub.flush()

    def _recover(self, journal: Journal, opening: Opening) -> None:
        self._resets = opening.resets
        self._assemble(opening.start_ns)
        listed = journal.recover(self.hub, self._kept)
        self.clock = Clock(self.config.clock.mode, self.hub.now_ns)
        if self.history is not None:
            self.history.open(self.clock, is_recovered=True)
        elif self._kept_history.record:
            raise InputError(
                f"{journal.path} holds a historical replay, and the configuration has none. "
                "Undo that, or start on a new data folder."
            )
        journal.begin(self.hub, opening, is_new=False)
        self.hub.real_ns = time.time_ns()
        self.itch.resume()
        self.port_switch.resume()
        # Before any timer, so that an order which went with its connection cannot trade.
        for port in self.ports.values():
            port.resume()
        self.begin()
        for instrument in stocks_first(self.config):
            if listed.get(instrument.symbol) != self.config.venues_of(instrument):
                self.hub.submit(OpenListings(self.hub.now_ns, str(instrument.symbol)))
            if instrument.symbol not in listed:
                self._seed(instrument)
        self.flow.open()
        self.hub.flush()

    def _assemble(self, start_ns: int) -> None:
        config = self.config
        self.hub = Hub(build_engine(config, start_ns), config.limits.build())
        self.hub.keeper.shelf = self._shelf = TemporaryShelf(self._warn)
        self.hub.roll_sessions = self._roll_sessions
        self.timeline = Timeline(self.hub)
        self.flow = FlowSwitch(
            self.hub, self.timeline, config.flow_choice(), config.replayed_symbols()
        )
        self._kept_history = kept = KeptRecord(self.hub.keeper, ["history"])
        self.history: HistoryReplay | None = None
        if config.history is not None:
            player = Player(self.hub, config, config.history)
            self.history = HistoryReplay(self.hub, self.timeline, player, kept, self._warn)
        self.itch = ItchFeeds(self.hub, self._resets)
        self.recent_trades = RecentTrades()
        self.hub.feeds.append(self.recent_trades)
        self.port_switch = PortSwitch(self.hub, config)
        self.ports = {
            str(name): self._build_port(str(name), port) for name, port in config.ports.items()
        }

    def _seed(self, instrument: InstrumentConfig) -> None:
        for command in opening_commands(self.config, instrument, self.hub.now_ns):
            self.hub.submit(command)

    def _kept(self, key: list[str]) -> Kept:
        for record in (self.flow.kept, self._kept_history, self.port_switch.kept):
            if key == record.key:
                return record
        return self.itch.of(key[1]).kept if key[0] == "itch" else self.ports[key[1]].kept(key[2])

    def _build_port(self, name: str, port: PortConfig) -> Port:
        if port.protocol in FIX_PROTOCOLS:
            return build_fix_port(self.hub, self.config, name, port, self.port_switch)
        if port.protocol in OUCH_PROTOCOLS:
            return build_ouch_port(self.hub, self.config, name, port, self.port_switch)
        return build_feed_port(self.hub, self.config, name, port, self.itch)
