"""A FIX port. Each SenderCompID is a session, with one connection at a time."""

from exchange.gateways.fix.admission import Admission
from exchange.gateways.fix.application import Application
from exchange.gateways.fix.applications import Applications
from exchange.gateways.fix.carrying import reports_to_carry
from exchange.gateways.fix.conversation import FixConversation
from exchange.gateways.fix.kept import KeptSession
from exchange.gateways.fix.roster import Roster
from exchange.hub.hub import Hub
from exchange.hub.session_days import NEW_DAY
from exchange.ports.intake import PortBehaviour
from exchange.ports.logins import Logins
from exchange.ports.port import Conversation, Link, Port, SessionSummary, summarise
from protocols.fix.dictionary import Dictionary
from protocols.fix.strict import StrictValidator
from protocols.fix.validation import Validator
from protocols.fix.versions import FixVersion


class FixPort(Port):
    def __init__(
        self,
        hub: Hub,
        name: str,
        venue: str,
        logins: Logins,
        applications: Applications,
        behaviour: PortBehaviour,
        *,
        version: FixVersion,
        comp_id: str,
        reset_on_logon: bool,
        dictionary: Dictionary | None,
    ) -> None:
        super().__init__(hub, name, venue)
        self._roster = Roster(self, applications, behaviour, version, comp_id)
        self._admission = Admission(self, self._roster, logins, reset_on_logon)
        self.intakes = self._roster.intakes
        self.comp_id = comp_id
        self.validator = (
            Validator(applications.specs, version)
            if dictionary is None
            else StrictValidator(applications.specs, version, dictionary)
        )

    def converse(self, link: Link) -> Conversation:
        return FixConversation(self, link, self.validator, self._admission, self._roster)

    def reset_session(self, login: str) -> None:
        """A connected client is logged out first: it would take a number 1 for a grave fault."""
        kept = self._roster.sessions_kept[login]
        intake = self.intakes.get(login)
        if intake is not None:
            # What the old numbers are owed goes out under them, or it would take the new number 1.
            intake.drain()
            intake.disconnect()
        conversation = self._roster.live_conversation(login)
        if conversation is not None:
            why = "an operator reset the sequence numbers"
            conversation.say_goodbye(why)
            conversation.end(why)
            self.hub.wake(conversation)
        kept.reset_numbers()
        self.tallies.of_kept(login).close_gaps()

    def open(self, login: str) -> Application:
        return self._roster.open(login)

    def kept(self, login: str) -> KeptSession:
        return self._roster.kept(login)

    def resume(self) -> None:
        for kept in self._roster.sessions_kept.values():
            kept.session.last_recovered = kept.session.log.count
            if not kept.unsent_from:
                # Older folders do not say.
                kept.unsent_from = kept.session.log.count + 1
                kept.touch()
        for login, intake in self.intakes.items():
            # The new day's Logout spared these orders, and no connection has ended since.
            if not self._roster.sessions_kept[login].is_new_day:
                intake.resume()

    def finish_requests(self) -> None:
        for login, application in self._roster.opened.items():
            self.intakes[login].finish(application.conversation)

    def end_sessions(self) -> None:
        for application in self._roster.opened.values():
            if application.conversation is not None:
                application.conversation.close_for_the_day()

    def begin_sessions(self) -> None:
        for kept in self._roster.sessions_kept.values():
            application = kept.application
            carried = [] if application is None else _end_day(kept, application)
            kept.begin_day(self.hub.days.date_ns(self.venue))
            if application is not None:
                for body in carried:
                    application.send("8", body)

    def tick(self) -> None:
        for intake in self.intakes.values():
            intake.tick()

    def sessions(self) -> list[SessionSummary]:
        return [
            summarise(
                login,
                each.conversation,
                each.session.next_inbound,
                each.session.log.count + 1,
                each.handled,
                each.sent,
                self._roster.sessions_kept[login].is_new_day,
            )
            for login, each in self._roster.opened.items()
        ]


def _end_day(kept: KeptSession, application: Application) -> list[str]:
    """Returns the reports to carry into the new session."""
    session, previous = kept.session, application.conversation
    if previous is not None and previous.ended() == NEW_DAY:
        # It may still be reading.
        kept.unsent_from, kept.ask_connection = session.log.count + 1, None
    carried, left_out = reports_to_carry(session, kept.first_lacking())
    kept.left_behind += left_out
    application.tally.close_gaps()
    application.conversation = None
    application.handled = application.sent = 0
    return carried
