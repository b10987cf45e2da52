"""What a port does around each order session: its throttle, and cancel on disconnect."""

from collections import deque
from collections.abc import Callable
from typing import Final

from exchange.core.commands import CancelMany
from exchange.core.terms import Origin
from exchange.hub.hub import Hub, Outlet

MAX_THROTTLED_MESSAGES: Final = 100_000
MAX_THROTTLED_BYTES: Final = 64 << 20


class PortBehaviour:
    """At most `throttle_messages` are handled in any `throttle_ns` of real time. 0 is no limit."""

    def __init__(
        self, cancel_on_disconnect: bool = False, throttle_messages: int = 0, throttle_ns: int = 0
    ) -> None:
        self.cancel_on_disconnect = cancel_on_disconnect
        self.throttle_messages = throttle_messages
        self.throttle_ns = throttle_ns

    def become(self, other: "PortBehaviour") -> None:
        """In place, since every session of the port shares this."""
        self.cancel_on_disconnect = other.cancel_on_disconnect
        self.throttle_messages, self.throttle_ns = other.throttle_messages, other.throttle_ns


class Intake:
    """One for each session. As on the real venues, messages over the rate wait their turn.

    Those that wait outlive the connection, since their sequence numbers are spent.
    """

    def __init__(self, hub: Hub, origin: Origin, behaviour: PortBehaviour) -> None:
        self._hub = hub
        self._origin = origin
        self._behaviour = behaviour
        self._handled_at: deque[int] = deque()
        self._waiting: deque[tuple[Callable[[], None], int]] = deque()
        self._waiting_bytes = 0
        self._is_connected = False

    @property
    def is_throttled(self) -> bool:
        """Once a throttle is lifted, nothing may overtake what still waits behind it."""
        return self._behaviour.throttle_messages > 0 or len(self._waiting) > 0

    def queue(self, handle: Callable[[], None], size_bytes: int) -> str:
        """For a throttled session. Returns why the connection must end, if it must."""
        self._waiting.append((handle, size_bytes))
        self._waiting_bytes += size_bytes
        self.tick()
        return self.why_full()

    def waiting_messages(self) -> int:
        return len(self._waiting)

    def why_full(self) -> str:
        """While it is, a logon is refused too, or each new connection would add to it."""
        if len(self._waiting) >= MAX_THROTTLED_MESSAGES:
            return f"{MAX_THROTTLED_MESSAGES} messages are waiting behind the port's throttle"
        if self._waiting_bytes >= MAX_THROTTLED_BYTES:
            return f"{MAX_THROTTLED_BYTES} bytes are waiting behind the port's throttle"
        return ""

    def tick(self) -> None:
        handled_at, behaviour, now_ns = self._handled_at, self._behaviour, self._hub.real_ns
        if behaviour.throttle_messages == 0:
            self.drain()
        while handled_at and handled_at[0] <= now_ns - behaviour.throttle_ns:
            handled_at.popleft()
        while self._waiting and len(handled_at) < behaviour.throttle_messages:
            handled_at.append(now_ns)
            self._handle_next()

    def drain(self) -> None:
        """Handle all that waits, whatever the rate."""
        while self._waiting:
            self._handle_next()

    def finish(self, conversation: Outlet | None) -> None:
        """Before a new day. The last connection may have ended too lately to have been noticed."""
        self.drain()
        if conversation is not None:
            self._hub.wake(conversation)

    def _handle_next(self) -> None:
        handle, size_bytes = self._waiting.popleft()
        self._waiting_bytes -= size_bytes
        handle()

    def spare_orders(self) -> None:
        """The end of the present connection is to cancel nothing."""
        self._is_connected = False

    def resume(self) -> None:
        """After a restart. Whatever is open was left by a connection that has ended."""
        self._is_connected = True
        self.disconnect()

    def connect(self) -> None:
        """The connection before this one may have ended too lately to have been noticed."""
        self.disconnect()
        self._is_connected = True

    def disconnect(self) -> None:
        if self._is_connected and self._behaviour.cancel_on_disconnect:
            # Each is owed an answer, and an order among them must not outlive the others.
            self.drain()
            order_ids = [order.order_id for order in self._hub.open_orders_of(self._origin)]
            self._hub.submit(CancelMany(self._hub.now_ns, order_ids, is_disconnect=True))
        self._is_connected = False
