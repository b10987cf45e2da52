"""One way in and one way out. Work goes in batches: `begin`, any number of `submit`, `flush`."""

from collections.abc import Callable

from exchange.core.commands import AdvanceClock, Command, Enter, Requote
from exchange.core.engine import Engine
from exchange.core.events import Event, OrderEvent
from exchange.core.market_events import PhaseChanged
from exchange.core.orders import Order
from exchange.core.terms import Origin
from exchange.hub.failures import CoreFailedError, StorageFailedError, VenueFailedError
from exchange.hub.history import History
from exchange.hub.keeping import Keeper, Kept
from exchange.hub.limits import Limits
from exchange.hub.open_orders import OpenOrders
from exchange.hub.session_days import SessionDays
from exchange.rows.text import spelled_out
from exchange.rows.writer import RowWriter


class Owner:
    """The session to which an order's events are reported."""

    def report(self, event: OrderEvent) -> None:
        raise NotImplementedError

    def phase_changed(self, event: PhaseChanged) -> None:
        """Any venue's. It comes in its place among the reports."""

    def recall(self, order: Order) -> None:
        """This order of the session's was open when the venue last stopped."""


class Feed:
    def publish(self, events: list[Event]) -> None:
        """All the events of one command."""
        raise NotImplementedError


class Outlet:
    """Something that gathers output during a batch, and writes once at its end."""

    waiting = False
    # The session whose messages it sends. That is journalled before each flush.
    kept: Kept | None = None

    def flush(self) -> None:
        raise NotImplementedError


class Hub:
    """`now_ns` is the simulated time of the batch in hand, and `real_ns` its real UTC time."""

    def __init__(self, engine: Engine, limits: Limits | None = None) -> None:
        self.engine = engine
        self.limits = limits or Limits()
        self.history = History(self.limits.finished_orders, self.limits.fills)
        self.open_orders = OpenOrders(self.limits.open_orders)
        # A rough, running measure of effort, by which connections take turns.
        self.work = 0
        self.owners: dict[str, Owner] = {}
        # These hear of every order but the simulator's own, after its owner.
        self.watchers: list[Owner] = []
        self.feeds: list[Feed] = []
        self.now_ns = engine.ledger.now_ns
        self.real_ns = 0
        self._outlets: list[Outlet] = []
        self.keeper = Keeper()
        self.failure: VenueFailedError | None = None
        self.days = SessionDays(engine)
        # Ends these venues' sessions, moves `days` on, and begins the next. It may flush.
        self.roll_sessions: Callable[[list[str]], None] | None = None

    def begin(self, now_ns: int, real_ns: int) -> None:
        """Timers fire first, so that gateways see the orders that the batch's commands will."""
        now_ns = max(now_ns, self.now_ns)
        self.real_ns = real_ns
        if self.engine.timers.next_ns() <= now_ns:
            self._pass_nights(now_ns)
            self.now_ns = now_ns
            self.submit(AdvanceClock(now_ns))
        else:
            self.now_ns = now_ns

    def submit(self, command: Command) -> list[Event]:
        """Its events have been passed on by the time that they are returned."""
        if self.failure is not None:
            raise self.failure
        if isinstance(command, Enter):
            self.open_orders.check_order(command)
        elif isinstance(command, Requote):
            self.open_orders.check_quote(command)
        writer = self.keeper.writer
        try:
            if writer is not None:
                writer.command(command)
            events = self.engine.handle(command)
            if writer is not None:
                self._write_events(writer, events)
            self.work += len(events)
            for event in events:
                if isinstance(event, OrderEvent):
                    self.history.record(event)
                    self.open_orders.record(event)
                    owner = self.owners.get(event.terms.origin.key)
                    if owner is not None:
                        owner.report(event)
                    for watcher in self.watchers:
                        if not event.terms.origin.is_simulated:
                            watcher.report(event)
                elif isinstance(event, PhaseChanged):
                    for each in self.owners.values():
                        each.phase_changed(event)
            for feed in self.feeds:
                feed.publish(events)
        except Exception as error:
            self.failure = CoreFailedError(f"{error!r}, from the command {spelled_out(command)}")
            if self.keeper.journal is not None and writer is not None:
                self.keeper.journal.write_failure(self.now_ns, writer.rows.take(), repr(error))
            raise self.failure from error
        return events

    def recall_open_orders(self) -> None:
        """Once the engine has been filled from a journal."""
        self.open_orders.recount(self.engine.ledger.orders)
        for order in self.engine.ledger.orders.values():
            owner = self.owners.get(order.terms.origin.key)
            if owner is not None:
                owner.recall(order)

    def open_order(self, order_id: int) -> Order | None:
        return self.engine.ledger.orders.get(order_id)

    def open_orders_of(self, origin: Origin) -> list[Order]:
        """Oldest first."""
        orders, order_ids = self.engine.ledger.orders, self.open_orders.ids_of(origin.key)
        self.work += len(order_ids)
        return [orders[order_id] for order_id in order_ids]

    def wake(self, outlet: Outlet) -> None:
        if not outlet.waiting:
            outlet.waiting = True
            self._outlets.append(outlet)

    def flush(self) -> None:
        """Nothing goes out before it is in the journal, or at all once the venue has failed."""
        if self.failure is not None:
            raise self.failure
        try:
            # A connection that is found to have ended may cancel orders, and so wake more.
            while self._outlets:
                outlets, self._outlets = self._outlets, []
                for outlet in outlets:
                    outlet.waiting = False
                    if outlet.kept is not None:
                        outlet.kept.touch()
                for outlet in outlets:
                    self.keeper.commit(self.now_ns)
                    outlet.flush()
            self.keeper.commit(self.now_ns)
            self.keeper.spill()
        except StorageFailedError as error:
            self.failure = error
            raise

    def _pass_nights(self, until_ns: int) -> None:
        """The clock stops just short of each new day, so that no command is in two sessions.

        The new sessions reach the journal in one batch with the opening of their day.
        """
        roll_sessions = self.roll_sessions
        while roll_sessions is not None and self.days.next_roll_ns <= until_ns:
            roll_ns, venues = self.days.next_roll_ns, self.days.next_to_roll()
            if self.now_ns < roll_ns:
                self.now_ns = roll_ns - 1
                self.submit(AdvanceClock(self.now_ns))
            roll_sessions(venues)

    def _write_events(self, writer: RowWriter, events: list[Event]) -> None:
        """Before history has them, since it says which terms the journal has for each order."""
        for event in events:
            if not isinstance(event, OrderEvent):
                writer.market_event(event)
            elif writer.has_just_stated(event.terms):
                writer.order_event(event, None)
            else:
                writer.order_event(event, self.history.terms_if_open(event.order_id))
