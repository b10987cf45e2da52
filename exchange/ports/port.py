"""Ports and conversations do no I/O. The server gives each connection a `Link` to the socket."""

from typing import Final, Protocol

from exchange.hub.hub import Hub
from exchange.hub.keeping import Kept
from exchange.hub.session_days import NEW_DAY
from exchange.ports.faults import Follower, PortFaults, SessionFaults, is_on_cue
from exchange.ports.intake import Intake
from exchange.ports.punctuality import Punctuality
from exchange.ports.tally import Tallies, Tally
from exchange.ports.tap import StreamTap
from exchange.ports.turn import Turn

SessionSummary = dict[str, str | int | None]

MAX_REFUSALS: Final = 20
_MAX_REFUSAL_CHARACTERS: Final = 300


class Link(Protocol):
    def pump(self) -> None:
        """Write what the conversation has, as far as the socket takes it."""

    def log(self, event: str, **details: object) -> None: ...


class Conversation(Follower):
    def __init__(self, hub: Hub, link: Link) -> None:
        self.hub = hub
        self.link = link
        self.turn = Turn(hub)
        # That of the order session which this conversation has logged in to, until it ends.
        self.intake: Intake | None = None
        # Likewise, of any session.
        self.faults: SessionFaults | None = None
        self.tap: StreamTap | None = None
        self.tally: Tally | None = None
        self.punctuality = Punctuality()
        self._is_signed_in = False

    def flush(self) -> None:
        if self.tap is None:
            self.link.pump()
        else:
            self._pump_through(self.tap)
        if not self.ended():
            self._note_sent()
            return
        self.sign_out()
        if self.faults is not None:
            self.faults.port.leave(self.faults.seat, self)
            self.faults = None
        if self.intake is not None:
            intake, self.intake = self.intake, None
            intake.disconnect()

    def sign_in(self, tally: Tally) -> bool:
        """On logging in. Says whether the client is coming back."""
        self.tally, self._is_signed_in = tally, True
        return tally.log_on()

    def sign_out(self) -> None:
        if self._is_signed_in and self.tally is not None:
            self._is_signed_in = False
            self.tally.leave(is_on_cue(self.ended()) or self.ended() == NEW_DAY)

    def note_read(self) -> None:
        """Input has come, and all that came before it has had its turn."""
        intake = self.intake
        if self.tally is not None and intake is not None and not intake.waiting_messages():
            self.tally.deliveries.note_read()

    def _note_sent(self) -> None:
        tally = self.tally
        if tally is None or self.intake is None or tally.gaps.open or self.backlog_bytes() > 0:
            return
        if self.tap is None or not self.tap.is_keeping_back():
            tally.deliveries.all_sent(self.hub.engine.ledger.last_seq, self.hub.real_ns)

    def come_under(self, faults: SessionFaults, has_greeting: bool = True) -> None:
        """On logging in, before any output is taken."""
        self.faults = faults
        faults.port.join(faults.seat, self)
        if faults.armed:
            self.follow_faults()
        if self.tap is not None and has_greeting:
            self.tap.spare_greeting()

    def follow_faults(self) -> None:
        faults = self.faults
        if faults is None or self.ended():
            return
        self.mute(faults.due("stop_heartbeats") is not None)
        if self.tap is None and faults.are_ahead():
            self.tap = self.make_tap(faults)
        if self.tap is not None:
            self.hub.wake(self)

    def make_tap(self, faults: SessionFaults) -> StreamTap:
        raise NotImplementedError

    def mute(self, is_mute: bool) -> None:
        """Stop sending heartbeats, or start again."""

    def _pump_through(self, tap: StreamTap) -> None:
        if not self.ended():
            tap.cut_if_due()
        self.link.pump()
        if self.ended():
            return
        if tap.add_to_session(self.hub.real_ns):
            self.hub.wake(self)
        elif not tap.is_needed():
            self.tap = None

    def take_over(self, intake: Intake, previous: "Conversation | None") -> None:
        """On logging in to a session. `previous` had it last, and has ended."""
        if previous is not None:
            previous.intake = None
            previous.sign_out()
        intake.connect()
        self.intake = intake

    def receive(self, data: bytes) -> None:
        raise NotImplementedError

    def tick(self) -> None:
        """Real time has passed: send heartbeats, and give up on a silent client."""

    def take_output(self, real_ns: int, max_bytes: int) -> bytes:
        """About `max_bytes` at most. Empty when there is nothing to send."""
        tap = self.tap
        if tap is None:
            return self.produce(real_ns, max_bytes)
        if self.ended():
            tap.is_hurried = True
        return tap.take_output(real_ns, max_bytes)

    def produce(self, real_ns: int, max_bytes: int) -> bytes:
        """The output, as it is before any fault."""
        raise NotImplementedError

    def first_unsent(self) -> int:
        """The number of the session's first message that this connection has not written."""
        raise NotImplementedError

    def backlog_bytes(self) -> int:
        raise NotImplementedError

    def ended(self) -> str:
        """Why the conversation is over, if it is. The link closes once the output is taken."""
        raise NotImplementedError

    def end(self, why: str) -> None:
        """Stop at once, without a word to the client."""
        raise NotImplementedError

    def say_goodbye(self, why: str) -> None:
        """The venue is stopping."""
        self.end(why)

    def close_for_the_day(self) -> None:
        """The client did not go, so cancel on disconnect takes nothing."""
        if self.ended():
            return
        if self.intake is not None:
            self.intake.spare_orders()
        self.say_goodbye(NEW_DAY)
        self.end(NEW_DAY)
        self.hub.wake(self)


class Port:
    def __init__(self, hub: Hub, name: str, venue: str) -> None:
        self.hub = hub
        self.name = name
        self.venue = venue
        self.tallies = Tallies(hub)
        self.faults = PortFaults(self.tallies.meet_fault)
        self._refusals: dict[tuple[str | None, str], None] = {}

    def converse(self, link: Link) -> Conversation:
        raise NotImplementedError

    def tick(self) -> None:
        """Real time has passed, whether or not anybody is connected."""

    def kept(self, login: str) -> Kept:
        """A session that the journal has, made if need be."""
        raise ValueError(f"port {self.name} has no sessions to recover")

    def resume(self) -> None:
        """The venue has recovered. Every connection that it had has ended."""

    def finish_requests(self) -> None:
        """A new day is about to begin. This and the next two come in turn, with a flush between."""

    def end_sessions(self) -> None:
        """Take leave of whoever is connected."""

    def begin_sessions(self) -> None:
        """`hub.days` has moved on, and nothing of the new day has happened yet."""

    def reset_session(self, login: str) -> None:
        """Restart a session's numbers at 1. Raises KeyError for a login that has no session."""
        raise ValueError(f"port {self.name} has no sequence numbers to reset; only FIX ports do")

    def sessions(self) -> list[SessionSummary]:
        raise NotImplementedError

    def notice(self, why: str) -> bytes:
        """For a connection that is turned away unheard, if the protocol has a way to say why."""
        return b""

    def note_refusal(self, link: Link, claimed_login: str | None, why: str) -> None:
        login = claimed_login[:_MAX_REFUSAL_CHARACTERS] if claimed_login else None
        why = why[:_MAX_REFUSAL_CHARACTERS]
        link.log("refused", login=login, reason=why)
        self.list_refusal(login, why)
        # A client that was away overnight has no other way to learn of the new session.
        if not is_on_cue(why) and not why.endswith(NEW_DAY):
            text = f"It was not let in: {why.split(' refused: ', 1)[-1]}."
            self.tallies.of_refused(login or "").mistake("refused_logon", "", text)

    def list_refusal(self, login: str | None, why: str) -> None:
        """A client that keeps retrying has one entry, so that it cannot push the others out."""
        self._refusals.pop((login, why), None)
        self._refusals[login, why] = None
        if len(self._refusals) > MAX_REFUSALS:
            del self._refusals[next(iter(self._refusals))]

    def sessions_and_refusals(self) -> list[SessionSummary]:
        """After the sessions come the latest logons that were turned away, oldest first."""
        rows = list(self.sessions())
        for login, why in self._refusals:
            row = summarise(login, None, None, 0, 0, 0)
            row["state"] = "refused"
            row["disconnect_reason"] = why
            rows.append(row)
        return rows


def summarise(
    login: str | None,
    conversation: Conversation | None,
    next_inbound: int | None,
    next_outbound: int,
    handled: int,
    sent: int,
    is_new_day: bool = False,
) -> SessionSummary:
    """`conversation` is the session's latest. `handled` and `sent` count application messages.

    A session `is_new_day` from the start of a day until somebody logs on to it.
    """
    ended = NEW_DAY if is_new_day else "" if conversation is None else conversation.ended()
    return {
        "login": login,
        "state": "disconnected" if conversation is None or ended else "connected",
        "disconnect_reason": ended or None,
        "next_inbound_seq": next_inbound,
        "next_outbound_seq": next_outbound,
        "messages_handled": handled,
        "messages_sent": sent,
    }
