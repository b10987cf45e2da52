"""What a test can wait for, and what to tell it when that does not come."""

from collections import deque
from collections.abc import Callable, Mapping
from decimal import Decimal, InvalidOperation
from typing import TypedDict, TypeVar, get_args

from exchange.control.bodies import OrderStory, SessionView
from exchange.settings.errors import unknown
from exchange.testing.clients.control import ControlClient
from exchange.testing.clients.control_http import plain
from exchange.testing.clients.control_keys import Price
from exchange.testing.harness.arrivals import Arrivals, Wanted, is_login
from exchange.testing.harness.conditions import condition_text
from exchange.testing.harness.messages import Message, Reader
from exchange.testing.harness.waits import MAX_LINES_SHOWN, Wait, listing
from exchange.testing.story_text import story_heading, story_text
from exchange.testing.traders.trader import Status

__tracebackhide__ = True

T = TypeVar("T")
# Fields by name, or on FIX by tag.
Where = Mapping[str, object] | Mapping[int, object]

_STATUSES = get_args(Status)


class OrderState(TypedDict, total=False):
    """Fields of an order's story."""

    status: str
    client_id: str
    qty: int
    leaves: int
    filled: int
    limit: Price | None
    ranked: Price | None
    displayed: Price | None


def new_order(
    control: ControlClient,
    arrivals: Arrivals,
    wanted: Wanted,
    refreshed: Callable[[OrderStory], OrderStory],
) -> Wait[OrderStory]:
    def look() -> OrderStory | None:
        story = arrivals.take(wanted)
        return None if story is None else refreshed(story)

    def seen() -> str:
        others = listing("Orders that do not fit", map(story_heading, arrivals.waiting))
        return f"Orders already taken: {arrivals.taken}\n{others}\n{sessions_text(control)}"

    return Wait(str(wanted), look, seen)


def order_state(latest: Callable[[], OrderStory], state: OrderState) -> Wait[OrderStory]:
    keys = list(OrderState.__annotations__)
    if not state:
        raise TypeError(f"give what to wait for: any of {', '.join(keys)}")
    for key in state:
        if key not in keys:
            raise TypeError(unknown("field", key, keys))
    if "status" in state and state["status"] not in _STATUSES:
        raise ValueError(unknown("status", state["status"], _STATUSES))
    plain(state)
    # A price may be written in several ways, and an id in only one.
    wanted = {
        key: _price(key, value) if key in ("limit", "ranked", "displayed") else value
        for key, value in state.items()
    }

    def look() -> OrderStory | None:
        story = latest()
        return story if all(_equal(wanted[key], getattr(story, key)) for key in wanted) else None

    words = f"order {latest().client_id} to have {_pairs(wanted)}"
    return Wait(words, look, lambda: story_text(latest()))


def message(source: Reader, kind: str | None, where: Where | None) -> Wait[Message]:
    fields = {str(key): value for key, value in (where or {}).items()}
    plain(fields)
    passed: deque[Message] = deque(maxlen=MAX_LINES_SHOWN)
    count = 0

    def look() -> Message | None:
        nonlocal count
        source._refresh()
        while (each := source._take()) is not None:
            if kind in (None, each.type, each.name) and all(
                key in each and _equal(value, each[key]) for key, value in fields.items()
            ):
                return each
            passed.append(each)
            count += 1
        return None

    words = " ".join(["a message", *([repr(kind)] if kind else []), f"on port {source.port}"])
    words += f" with {_pairs(fields)}" if fields else ""
    return Wait(words, look, lambda: listing("Messages that came", map(str, passed), count))


def logon(control: ControlClient, port: str, login: str | None) -> Wait[SessionView]:
    def look() -> SessionView | None:
        on_port = (each for each in control.sessions() if each.port == port)
        connected = (each for each in on_port if each.state == "connected")
        return next((each for each in connected if is_login(login, each.login)), None)

    words = f"{login or 'a client'} to log on to port {port}"
    return Wait(words, look, lambda: sessions_text(control))


def truth(control: ControlClient, condition: Callable[[], T | None], wanted: str | None) -> Wait[T]:
    if not callable(condition):
        raise TypeError(
            f"the condition is {condition!r}, and not a function; put lambda: before it"
        )
    last: T | None = None

    def look() -> T | None:
        nonlocal last
        last = condition()
        return last or None

    def seen() -> str:
        return f"Its last value: {last!r}\n{sessions_text(control)}"

    return Wait(wanted or (lambda: f"{condition_text(condition)} to hold"), look, seen)


def sessions_text(control: ControlClient) -> str:
    return listing("Sessions", map(_session_line, control.sessions()))


def _session_line(session: SessionView) -> str:
    why = f" ({session.disconnect_reason})" if session.disconnect_reason else ""
    counts = f", {session.messages_handled} messages handled and {session.messages_sent} sent"
    line = f"{session.login or 'a client'} on {session.port}: {session.state}{why}"
    return line if session.state == "refused" else line + counts


def _price(key: str, value: object) -> Decimal | None:
    try:
        return None if value is None else Decimal(str(value))
    except InvalidOperation:
        raise ValueError(f"{key}: {value!r} is not a price such as 10.05") from None


def _equal(wanted: object, actual: object) -> bool:
    """FIX has only text, so a number is compared with what the text means."""
    if isinstance(wanted, Decimal | int) and isinstance(actual, str):
        try:
            return wanted == Decimal(actual)
        except InvalidOperation:
            return False
    return wanted == actual


def _pairs(fields: Mapping[str, object]) -> str:
    return ", ".join(f"{key}={value}" for key, value in fields.items())
