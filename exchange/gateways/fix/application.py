"""One FIX session above its session layer."""

from exchange.core.records import Record
from exchange.core.terms import Origin
from exchange.hub.hub import Hub, Owner
from exchange.hub.keeping import Kept
from exchange.hub.used_ids import UsedIds
from exchange.ports.faults import PortFaults, SessionFaults
from exchange.ports.port import Conversation
from exchange.ports.tally import Tally
from protocols.fix.framing import Message
from protocols.fix.session import Session


class Application(Owner):
    """It outlives connections. The port sets `conversation` before it calls `connected`."""

    def __init__(self, hub: Hub, origin: Origin, session: Session) -> None:
        self.hub = hub
        self.origin = origin
        self.session = session
        self.conversation: Conversation | None = None
        self.kept: Kept | None = None
        # The port puts its own in their place.
        self.faults = SessionFaults(PortFaults(), (origin.login, 0))
        self.tally = Tally(hub, origin.login)
        self.handled = 0
        self.sent = 0

    def handle(self, message: Message) -> None:
        """An application message that has passed validation."""
        raise NotImplementedError

    def connected(self) -> None:
        """A client has logged on."""

    def disconnected(self) -> None:
        """Its connection has ended."""

    def used_ids(self) -> UsedIds | None:
        return None

    def state(self) -> Record:
        return {"handled": self.handled, "sent": self.sent}

    def load_state(self, state: Record) -> None:
        self.handled, self.sent = state["handled"], state["sent"]

    def is_connected(self) -> bool:
        """A request that waited behind a throttle may be handled when its sender has gone."""
        return self.conversation is not None and not self.conversation.ended()

    def first_unsent(self) -> int:
        """The number of the first message that no connection has written."""
        if self.conversation is None:
            return self.session.last_recovered + 1
        return self.conversation.first_unsent()

    def lacks_reports(self) -> bool:
        return self.first_unsent() <= self.session.last_report or bool(self.tally.gaps.open)

    def send(self, message_type: str, body: str) -> None:
        self.session.send(message_type, body, self.hub.real_ns)
        self.sent += 1
        self.session.last_report = self.session.log.count
        if self.kept is not None:
            self.kept.touch()
        self.hub.work += 1 + (len(body) >> 8)
        if self.conversation is not None:
            self.hub.wake(self.conversation)

    def note_unsupported(self, message: Message) -> None:
        number = message.fields[34]
        text = f"Message {number} was rejected: this port does not take its MsgType (35)."
        self.tally.mistake("rejected_message", number, text)

    def log(self, event: str, reason: str) -> None:
        if self.conversation is not None:
            self.conversation.link.log(event, reason=reason)
