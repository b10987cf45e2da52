"""The sessions of one FIX port, by login. Each is made when it is first needed."""

from exchange.core.terms import Origin
from exchange.gateways.fix.application import Application
from exchange.gateways.fix.applications import Applications
from exchange.gateways.fix.kept import KeptSession
from exchange.ports.faults import SessionFaults
from exchange.ports.intake import Intake, PortBehaviour
from exchange.ports.port import Conversation, Port
from protocols.fix.session import Session
from protocols.fix.versions import BEGIN_STRINGS, FixVersion


class Roster:
    def __init__(
        self,
        port: Port,
        applications: Applications,
        behaviour: PortBehaviour,
        version: FixVersion,
        comp_id: str,
    ) -> None:
        self._port = port
        self._applications = applications
        self._behaviour = behaviour
        self.version = version
        self.comp_id = comp_id
        self.sessions_kept: dict[str, KeptSession] = {}
        # These two lack the logins that have only ever been refused.
        self.opened: dict[str, Application] = {}
        self.intakes: dict[str, Intake] = {}

    def new_session(self, login: str) -> Session:
        """One that is not on the roster."""
        return Session(BEGIN_STRINGS[self.version], self.comp_id, login)

    def kept(self, login: str) -> KeptSession:
        if login not in self.sessions_kept:
            port, session = self._port, self.new_session(login)
            self.sessions_kept[login] = KeptSession(port.hub.keeper, port.name, session, self.open)
        return self.sessions_kept[login]

    def open(self, login: str) -> Application:
        if login not in self.opened:
            port = self._port
            origin = Origin(port.venue, port.name, login)
            kept = self.kept(login)
            opened = self.opened[login] = self._applications.open(origin, kept.session)
            opened.kept, kept.application = kept, opened
            opened.faults = SessionFaults(port.faults, (login, 0))
            opened.tally = port.tallies.of_kept(login)
            kept.touch()
            self.intakes[login] = Intake(port.hub, origin, self._behaviour)
        return self.opened[login]

    def live_conversation(self, login: str) -> Conversation | None:
        application = self.opened.get(login)
        conversation = None if application is None else application.conversation
        return None if conversation is None or conversation.ended() else conversation
