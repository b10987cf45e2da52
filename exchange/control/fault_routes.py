"""The routes for faults."""

import msgspec

from exchange.control.route import Handlers, NotFoundError, Route, whole_number
from exchange.ports.faults import MAX_FAULTS, Fault, FaultType
from exchange.settings.errors import InvalidValueError, unknown
from exchange.settings.faults import (
    KINDS,
    FaultRequest,
    build_fault,
    check_fault,
    check_fault_keys,
    faults_of,
    session_name,
)
from exchange.settings.values import Name
from exchange.settings.written import short_duration


class FaultView(msgspec.Struct):
    """A `count` of null lasts until it is cleared. `struck` is over all of its sessions."""

    id: int
    type: FaultType
    port: str
    login: str | None
    after: int
    count: int | None
    by: str | None
    qty: int | None
    reason: str | None
    logout: bool | None
    struck: int | None


class FaultControl(Handlers):
    def arm_fault(self, body: FaultRequest) -> FaultView:
        check_fault_keys(body)
        ports, configs = self._simulator.ports, self._simulator.config.ports
        name = body.port or self._only_port_for(body)
        if name not in configs:
            raise InvalidValueError(("port",), unknown("port", name, configs))
        config, faults = configs[name], ports[name].faults
        check_fault(body, config.protocol, config, is_drop_copy=config.drop_copy is not None)
        if len(faults.armed) >= MAX_FAULTS:
            raise InvalidValueError((), f"port {name} has {MAX_FAULTS} faults armed; clear some")
        fault = build_fault(body, config.protocol, self._last_fault_id() + 1)
        faults.arm(fault)
        return _view(name, fault)

    def faults(self) -> list[FaultView]:
        ports = self._simulator.ports
        views = [_view(name, each) for name, port in ports.items() for each in port.faults.armed]
        return sorted(views, key=lambda view: view.id)

    def clear_faults(self) -> list[FaultView]:
        cleared = self.faults()
        for port in self._simulator.ports.values():
            port.faults.clear_all()
        return cleared

    def clear_fault(self, id: str) -> FaultView:  # noqa: A002 - the path names it
        for name, port in self._simulator.ports.items():
            for fault in port.faults.armed:
                if str(fault.fault_id) == id:
                    port.faults.clear(fault)
                    return _view(name, fault)
        if 0 < (whole_number(id) or 0) <= self._last_fault_id():
            raise NotFoundError(f"fault {id} is no longer armed: it is spent, or was cleared")
        raise NotFoundError(f"there has been no fault with the id {id!r}")

    def _last_fault_id(self) -> int:
        return max((port.faults.last_id for port in self._simulator.ports.values()), default=0)

    def _only_port_for(self, body: FaultRequest) -> Name:
        """Of those that can have the fault, the only one, or the only one with its session."""
        able = {
            name: port.protocol
            for name, port in self._simulator.config.ports.items()
            if body.type in faults_of(port.protocol, port.drop_copy is not None)
        }
        if not able:
            needed = ", ".join(KINDS[body.type].protocols)
            cause = f"no port can have the fault {body.type}, which is for {needed}"
            raise InvalidValueError(("type",), cause)
        in_use = [
            name
            for name, protocol in able.items()
            if self._simulator.ports[name].faults.has_logged_on(
                body.login and session_name(body.login, protocol)
            )
        ]
        names = in_use or list(able)
        if len(names) > 1:
            raise InvalidValueError((), f"give the key 'port': it could be {', '.join(names)}")
        return names[0]


def _view(port: str, fault: Fault) -> FaultView:
    return FaultView(
        id=fault.fault_id,
        type=fault.kind,
        port=str(port),
        login=fault.login,
        after=fault.after,
        count=fault.count,
        by=short_duration(fault.delay_ns) if fault.delay_ns else None,
        qty=fault.qty or None,
        reason=fault.reason if fault.kind == "reject_order" else None,
        logout=fault.sends_logout if fault.kind == "refuse_logon" else None,
        struck=fault.struck if "count" in KINDS[fault.kind].keys else None,
    )


FAULT_ROUTES = (
    Route("POST", "/v1/faults", FaultControl.arm_fault, "Arm a fault"),
    Route("GET", "/v1/faults", FaultControl.faults, "The faults that are armed"),
    Route("DELETE", "/v1/faults", FaultControl.clear_faults, "Clear all, and release what is held"),
    Route("DELETE", "/v1/faults/{id}", FaultControl.clear_fault, "Clear one, and release likewise"),
)
