"""The steps in which the venue is the other side, or has a fault."""

import pytest

from exchange.settings.errors import InputError
from exchange.testing.clients.control import ControlClient
from exchange.testing.clients.control_keys import FaultKeys
from exchange.testing.scenarios.play import play

HEAD = """\
name: x
rulebook: nasdaq
via: [ouch42]
steps:
  - buy: {id: A, qty: 100, price: 10.00}
"""


def scenario(*steps):
    return HEAD + "".join(f"  - {step}\n" for step in (*steps, "expect: {}"))


@pytest.mark.parametrize(
    ("step", "error"),
    [
        ("fault: {type: poss_dup}", "fault.type: ouch42 cannot have the fault poss_dup"),
        ("fault: {type: drop_packets}", "fault.type: ouch42 cannot have the fault drop_packets"),
        ("fault: {type: hold, port: mian}", "fault.port: unknown port 'mian'"),
        ("fault: {type: hold, login: ME}", "fault.login: a scenario has one session on each port"),
        ("fault: {type: hold, qty: 1}", "fault.qty: does not apply to the fault hold"),
        ("fault: {type: delay, by: 6s}", "fault.by: a scenario waits a delay out"),
        ("fill: {id: B}", "fill.id: unknown id 'B'"),
        ("fill: {id: A, price: 0}", "fill.price: "),
        ("venue_cancel: {id: B}", "venue_cancel.id: unknown id 'B'"),
        ("expect: {fills: [[venue, A, 1, 10.00]]}", "expect.fills[0]: unknown id 'venue'"),
    ],
)
def test_a_mistake_names_its_file_and_line(load, step, error):
    with pytest.raises(InputError) as raised:
        load(scenario(step))
    assert str(raised.value).startswith(f"s.yaml:6: steps[1].{error}")


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (["fill: {id: A, qty: 40}"], "fills: expected [], got [[venue, A, 40, 10.00]]"),
        (["cancel: {id: A}", "fill: {id: A}"], "s.yaml:7: order 1 is finished: it was cancelled"),
        (["venue_cancel: {id: A, qty: 101}"], "101 is more than the 100"),
    ],
)
def test_a_failure_tells_the_orders_story(load, steps, words):
    [run] = load(scenario(*steps))
    failure = play(run)
    assert words in failure
    assert "A: buy 100 ACME at 10.00" in failure


def test_an_order_whose_fill_is_held_back_is_still_open_on_the_wire(load):
    steps = ["fault: {type: hold}", "fill: {id: A}", "expect: {orders: {A: {status: open}}}"]
    [run] = load(scenario(*steps))
    assert play(run) is None


def test_a_step_passes_on_every_key_of_a_fault(load, monkeypatch):
    armed = []
    monkeypatch.setattr(ControlClient, "fault", lambda _, *args, **keys: armed.append(keys))
    text = scenario("fault: {type: refuse_logon, count: 2, logout: true}")
    [run] = load(text.replace("ouch42", "fix42"))
    assert play(run) is None
    assert armed == [dict.fromkeys(FaultKeys.__annotations__) | {"count": 2, "logout": True}]
