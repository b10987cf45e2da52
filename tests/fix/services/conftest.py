import pytest

from tests.support.fix_services import VERSIONS, ServiceFix, config
from tests.support.wire_fixtures import keep

__all__ = ["keep"]


@pytest.fixture(params=VERSIONS)
def version(request):
    return request.param


@pytest.fixture
def venue(start_venue, version):
    return start_venue(config=config(version))


@pytest.fixture
def session(venue, version, keep):
    def log_on(port="nasdaq", sender="FIRM", **options):
        return keep(ServiceFix(venue, port, sender, version, **options))

    return log_on


@pytest.fixture
def firm(session):
    return session()


@pytest.fixture
def other(session):
    return session(sender="OTHER")
