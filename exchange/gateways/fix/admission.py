"""Whether a FIX port takes a Logon, and whether one that it refuses is told why."""

from exchange.gateways.fix.roster import Roster
from exchange.hub.session_days import NEW_DAY
from exchange.ports.faults import SessionFaults
from exchange.ports.logins import Logins
from exchange.ports.port import Port
from protocols.fix.framing import Message
from protocols.fix.logon import ToldRefusal, WrongCredentials
from protocols.fix.session import Session


class Admission:
    def __init__(self, port: Port, roster: Roster, logins: Logins, reset_on_logon: bool) -> None:
        self._port = port
        self._roster = roster
        self._logins = logins
        self.reset_on_logon = reset_on_logon

    def admit(self, logon: Message) -> Session | ToldRefusal | str:
        """The session that a Logon is for, or why it is refused."""
        sender, target = logon.fields[49], logon.fields[56]
        comp_id = self._roster.comp_id
        if target != comp_id:
            target = self._logins.quotable(target)
            return f"TargetCompID (56) is {target[:80]!r}, and this port is {comp_id!r}"
        objection = self._objection(sender, logon.fields)
        if self._roster.live_conversation(sender) is not None:
            return objection or f"{sender!r} is already logged on"
        if not objection:
            if why := self._objection_to_numbers(sender, logon.fields):
                # Outside the day's numbers, which the client has yet to take up.
                return ToldRefusal(self._roster.new_session(sender), why)
            refusal = self._refusal_for_room(sender)
            if refusal is None:
                return self._admit_unless_on_cue(sender)
            return self._told_if_safe(refusal, logon)
        if self._is_guarded(sender):
            session = self._roster.kept(sender).session
            return self._told_if_safe(WrongCredentials(session, objection), logon)
        return objection

    def quotable(self, text: str) -> str:
        return self._logins.quotable(text)

    def _is_guarded(self, login: str) -> bool:
        return self._roster.version != "4.2" and self._logins.has_password(login)

    def _objection(self, sender: str, fields: dict[int, str]) -> str:
        if self._is_guarded(sender) and fields.get(553, sender) != sender:
            return f"Username (553) is not the SenderCompID, {sender!r}"
        # FIX 4.2 has no Password tag. Clients borrow 554 from later versions, or use RawData.
        return self._logins.objection(sender, fields.get(554) or fields.get(96, ""))

    def _objection_to_numbers(self, login: str, fields: dict[int, str]) -> str:
        """Asked for its gap, a client with an earlier day's numbers would repeat that day's orders.

        A lower number may be over 1 only because Logons have been lost or refused.
        """
        kept, number = self._roster.sessions_kept.get(login), int(fields[34])
        if kept is None or not kept.is_new_day or self.reset_on_logon or fields.get(141) == "Y":
            return ""
        if not 0 < kept.earlier_next_inbound <= number:
            return ""
        return f"MsgSeqNum too high, expecting 1 but received {number}: {NEW_DAY}, so reset both"

    def _told_if_safe(self, refusal: ToldRefusal, logon: Message) -> ToldRefusal | str:
        """QuickFIX counts a Logout as the message that is due, even if that is really a report.

        Only a client that logged out is sure to have read what it was sent.
        """
        application = self._roster.opened.get(logon.fields[49])
        if application is None or not application.sent:
            return refusal
        if self.reset_on_logon or logon.fields.get(141) == "Y":
            return refusal
        previous = application.conversation
        has_logged_out = previous is not None and previous.ended() == "logged out"
        return refusal if has_logged_out and not application.lacks_reports() else refusal.why

    def _refusal_for_room(self, login: str) -> ToldRefusal | None:
        kept, intake = self._roster.sessions_kept.get(login), self._roster.intakes.get(login)
        if kept is not None:
            why = "" if intake is None else intake.why_full()
            return ToldRefusal(kept.session, why) if why else None
        why = self._logins.objection_to_new(
            login, len(self._roster.sessions_kept), self._port.hub.limits.sessions
        )
        if not why:
            return None
        return ToldRefusal(self._roster.new_session(login), why)

    def _admit_unless_on_cue(self, login: str) -> Session | ToldRefusal | str:
        fault = SessionFaults(self._port.faults, (login, 0)).meet("refuse_logon")
        if fault is None:
            return self._roster.kept(login).session
        # Only if asked: QuickFIX counts a Logout as the message that is due, and so may lose one.
        if fault.sends_logout:
            return ToldRefusal(self._roster.kept(login).session, fault.refusal())
        return fault.refusal()
