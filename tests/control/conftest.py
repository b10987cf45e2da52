from contextlib import ExitStack, closing

import pytest

from exchange.testing.clients.soup import SoupClient
from protocols.soup.packets import Login
from tests.support.wire_fixtures import keep, log_in  # noqa: F401


@pytest.fixture
def soup():
    """Logs in to a Soup port, from its first message."""
    with ExitStack() as stack:
        yield lambda address: stack.enter_context(
            closing(SoupClient(address, Login("ME", "", "", 1)))
        )
