"""Plays timed sources of commands in order, among the core's own timers."""

from collections.abc import Callable
from typing import Protocol

from exchange.core.times import NEVER_NS
from exchange.hub.hub import Hub


class Source(Protocol):
    """Something that submits commands to the hub at simulated times of its own."""

    def next_ns(self) -> int | None:
        """When it next acts. None takes it off the timeline."""

    def approach(self, until_ns: int) -> None:
        """The clock is about to go this far at once. A source that may skip ahead does so now."""

    def act(self) -> None:
        """Do what is due at `next_ns`, and move that on. The hub's time is no earlier."""


class Timeline:
    """One for each market. `next_ns` is when the earliest of its sources is due."""

    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._sources: list[Source] = []
        self.next_ns = NEVER_NS

    def add(self, source: Source) -> None:
        self._sources.append(source)
        self.reschedule()

    def remove(self, source: Source) -> None:
        self._sources = [each for each in self._sources if each is not source]
        self.reschedule()

    def reschedule(self) -> Source | None:
        """A source whose time changes outside `act` calls this. Returns the earliest."""
        earliest, self.next_ns = None, NEVER_NS
        for source in list(self._sources):
            due_ns = source.next_ns()
            if due_ns is None:
                self._sources.remove(source)
            elif due_ns < self.next_ns:
                earliest, self.next_ns = source, due_ns
        return earliest

    def play(
        self, until_ns: int, real_ns: int, must_stop: Callable[[], bool] | None = None
    ) -> bool:
        """At any one instant the core's timers go first, and then the sources, oldest first.

        `must_stop` is asked after each act. Returns False if it said so.
        """
        for each in self._sources:
            each.approach(until_ns)
        while (source := self.reschedule()) is not None and self.next_ns <= until_ns:
            self._hub.begin(self.next_ns, real_ns)
            source.act()
            if must_stop is not None and must_stop():
                self.reschedule()
                return False
        return True
