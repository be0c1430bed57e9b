import pytest

from harness import Workplace
from mock_plc import Motor
from peer import Gate, Server


@pytest.fixture
def cli(tmp_path):
    workplace = Workplace(tmp_path)
    yield workplace
    workplace.close()


@pytest.fixture
def serve():
    servers = []

    def start(*arguments, **options):
        servers.append(Server(*arguments, **options))
        return servers[-1]

    yield start
    for server in servers:
        server.close()


@pytest.fixture
def gate():
    return Gate()


@pytest.fixture
def server(serve, gate):
    return serve({1: gate})


@pytest.fixture
def mock():
    """Makes a mock PLC of the given class, and closes it after the test."""
    plcs = []
    yield lambda kind=Motor: plcs.append(kind()) or plcs[-1]
    for plc in plcs:
        plc.close()
