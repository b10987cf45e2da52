"""For testing a trading client. The names here are public, as docs/clients.md describes them."""

from exchange.control.bodies import (
    ActionView,
    BookView,
    BrokenTradeView,
    ClockView,
    Health,
    HeldOrder,
    InstrumentView,
    NbboView,
    OrderStory,
    PortView,
    QuoteView,
    RestingOrder,
    SessionView,
)
from exchange.control.day_bodies import BreakerView, ImbalanceView
from exchange.control.fault_routes import FaultView
from exchange.control.flow_bodies import FlowView
from exchange.control.history_routes import HistoryView
from exchange.control.market_bodies import ChainView, DepthView, QuotesList, TradesView
from exchange.control.port_routes import PortSettingsView
from exchange.control.report_bodies import InstanceView, MistakeView, Report, SessionReport
from exchange.control.traffic.routes import TrafficView
from exchange.testing.clients.control_http import RefusedError
from exchange.testing.clients.wire import ClientError
from exchange.testing.harness.client import Client, Fill, Order
from exchange.testing.harness.feeds import Feed
from exchange.testing.harness.messages import Message
from exchange.testing.harness.venue import Venue
from exchange.testing.harness.waits import WaitTimeoutError

__all__ = [
    "ActionView",
    "BookView",
    "BreakerView",
    "BrokenTradeView",
    "ChainView",
    "Client",
    "ClientError",
    "ClockView",
    "DepthView",
    "FaultView",
    "Feed",
    "Fill",
    "FlowView",
    "Health",
    "HeldOrder",
    "HistoryView",
    "ImbalanceView",
    "InstanceView",
    "InstrumentView",
    "Message",
    "MistakeView",
    "NbboView",
    "Order",
    "OrderStory",
    "PortSettingsView",
    "PortView",
    "QuoteView",
    "QuotesList",
    "RefusedError",
    "Report",
    "RestingOrder",
    "SessionReport",
    "SessionView",
    "TradesView",
    "TrafficView",
    "Venue",
    "WaitTimeoutError",
]
