"""One FIX connection: joins its acceptor to a session, and passes that session its messages."""

from functools import partial

from exchange.gateways.fix.admission import Admission
from exchange.gateways.fix.application import Application
from exchange.gateways.fix.carrying import stored_reports
from exchange.gateways.fix.kept import KeptSession
from exchange.gateways.fix.roster import Roster
from exchange.gateways.fix.tap import FixTap
from exchange.gateways.fix.witness import FixWitness
from exchange.ports.faults import SessionFaults, is_on_cue
from exchange.ports.intake import Intake
from exchange.ports.port import Conversation, Link, Port
from exchange.ports.tap import StreamTap
from protocols.fix.acceptor import Acceptor
from protocols.fix.framing import Message
from protocols.fix.logon import ToldRefusal
from protocols.fix.outbox import MAX_GAP_FILL
from protocols.fix.session import Session
from protocols.fix.validation import Validator


class FixConversation(Conversation):
    def __init__(
        self, port: Port, link: Link, validator: Validator, admission: Admission, roster: Roster
    ) -> None:
        super().__init__(port.hub, link)
        self._port = port
        self._admission = admission
        self._roster = roster
        self._application: Application | None = None
        self._has_spoken = False
        self._is_settled = False
        self._gives_up_reports = False
        # The session as it was when the Logon came, which may then have restarted it.
        self._before_logon: Session | None = None
        self._acceptor = Acceptor(
            validator,
            self._admit,
            self._logged_on,
            self._remark,
            admission.reset_on_logon,
            port.hub.real_ns,
        )
        self._acceptor.limit_logon_time(port.hub.limits.logon_timeout_ns)

    def receive(self, data: bytes) -> None:
        self._has_spoken = True
        self.punctuality.hear(self.hub.real_ns)
        self._acceptor.receive(data, self.hub.real_ns)
        while True:
            message = self._acceptor.next_message()
            if message is None or self._application is None:
                return
            if self.tap is not None:
                self.tap.note_request(self.hub.real_ns)
            if self.intake is None or not self.intake.is_throttled:
                self._application.handle(message)
            else:
                self._queue(self.intake, self._application, message)
            if self.turn.is_over():
                return

    def flush(self) -> None:
        super().flush()
        if self._acceptor.ended:
            self.settle()

    def settle(self) -> None:
        """Tell of the end, once."""
        if self._is_settled:
            return
        self._is_settled = True
        if self._application is not None:
            self._application.disconnected()
            self._roster.kept(self._application.origin.login).touch()
        elif self._has_spoken:
            login = self._admission.quotable(self._acceptor.claimed_login or "")
            self._port.note_refusal(self.link, login, self._acceptor.ended)

    def tick(self) -> None:
        if self.tally is not None and not self.ended():
            # A client that hears nothing sends a TestRequest, and may be silent until the answer.
            tap = self.tap
            is_excused = self._acceptor.is_mute or (tap is not None and tap.is_keeping_back())
            self.punctuality.tick(self.tally, self.hub.real_ns, is_excused)
        self._acceptor.tick(self.hub.real_ns)

    def first_unsent(self) -> int:
        outbox, tap = self._acceptor.outbox, self.tap
        kept_back = tap.numbers_kept_back() if isinstance(tap, FixTap) else []
        return min([1 if outbox is None else outbox.first_unsent(), *kept_back])

    def make_tap(self, faults: SessionFaults) -> StreamTap:
        application = self._roster.open(faults.seat[0])
        tap = FixTap(faults, self.end, self._acceptor, application.session, application.tally)
        if self._acceptor.outbox is not None:
            tap.spare_unfinished(self._acceptor.outbox.unfinished_bytes())
        return tap

    def mute(self, is_mute: bool) -> None:
        self._acceptor.is_mute = is_mute

    def produce(self, real_ns: int, max_bytes: int) -> bytes:
        return self._acceptor.take_output(real_ns, max_bytes)

    def backlog_bytes(self) -> int:
        outbox = self._acceptor.outbox
        return 0 if outbox is None else outbox.lag_bytes()

    def ended(self) -> str:
        return self._acceptor.ended

    def end(self, why: str) -> None:
        self._acceptor.end(why)

    def say_goodbye(self, why: str) -> None:
        self._acceptor.log_out(why, why, self.hub.real_ns)
        if self.tap is not None:
            self.tap.is_hurried = True

    def close_for_the_day(self) -> None:
        if not self.ended() and self._acceptor.outbox is not None:
            self._acceptor.outbox.pin()
        super().close_for_the_day()

    def _admit(self, logon: Message) -> Session | ToldRefusal | str:
        answer = self._admission.admit(logon)
        if not isinstance(answer, str):
            self.kept = self._roster.sessions_kept.get(logon.fields[49])
        if isinstance(answer, Session):
            self._before_logon = answer.pinned()
            self._begin_witness(logon)
        return answer

    def _begin_witness(self, logon: Message) -> None:
        """Ahead of the answer, which may restart the numbers or resend."""
        login = logon.fields[49]
        application = self._roster.kept(login).application
        if application is not None and (previous := application.conversation) is not None:
            previous.sign_out()
            self._gives_up_reports = (
                logon.fields.get(141) == "Y"
                and not self._admission.reset_on_logon
                and is_on_cue(previous.ended())
                and application.lacks_reports()
            )
        tally = self._port.tallies.of_kept(login)
        self._acceptor.witness = FixWitness(self.hub, tally, self.punctuality, logon)

    def _queue(self, intake: Intake, application: Application, message: Message) -> None:
        kept = self._roster.kept(application.origin.login)
        kept.queued(int(message.fields[34]))
        if why := intake.queue(
            partial(_handle_late, application, kept, self, message), message.size_bytes
        ):
            self._acceptor.hang_up(why)

    def _logged_on(self, session: Session) -> None:
        login = session.client_comp_id
        application = self._application = self._roster.open(login)
        previous = application.conversation
        self.take_over(self._roster.intakes[login], previous)
        if isinstance(previous, FixConversation):
            previous.settle()
        self.sign_in(application.tally)
        _note_waiting_reports(application)
        if self._gives_up_reports:
            text = "It came back with ResetSeqNumFlag (141), and so gave up reports that it lacked."
            application.tally.mistake("unrequested_gap", "", text)
        application.conversation = self
        self.come_under(application.faults)
        self.link.log("logged in", login=login)
        application.connected()
        self._take_up_day(self._roster.kept(login), application)

    def _take_up_day(self, kept: KeptSession, application: Application) -> None:
        """A day's first Logon gives up nothing by restarting the numbers: it has to."""
        before, self._before_logon, outbox = self._before_logon, None, self._acceptor.outbox
        if kept.is_new_day and before is not None and before.log is not kept.session.log:
            bodies, left_out = stored_reports(before)
            kept.left_behind += left_out
            application.sent = 0
            for body in bodies:
                application.send("8", body)
            if outbox is not None:
                outbox.excuse_backlog()
        if kept.left_behind:
            self.link.log("reports of earlier days never went out", messages=kept.left_behind)
        kept.is_new_day, kept.left_behind = False, 0
        kept.ask_connection = self.first_unsent
        kept.touch()

    def _remark(self, text: str) -> None:
        self.link.log("session fault", reason=text)


def _note_waiting_reports(application: Application) -> None:
    session, unsent = application.session, application.first_unsent()
    # The Logouts of refusals come first, and the client may have counted them.
    for number in range(unsent, min(session.last_report + 1, unsent + MAX_GAP_FILL)):
        if not session.is_skipped(number):
            application.tally.lose(number, session.last_report, "waited for its logon")
            break
    application.tally.show(session.log.count)


def _handle_late(
    application: Application, kept: KeptSession, sender: Conversation, message: Message
) -> None:
    """`sender` may have ended meanwhile, and a subscription must not outlive it.

    A newer connection has no subscriptions to lose yet, since its requests wait behind this one.
    """
    kept.handled()
    application.handle(message)
    if sender.ended():
        application.disconnected()
