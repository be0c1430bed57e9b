import random

import pytest

from harness import Workplace
from mock_plc import Motor
from peer import Gate, Server
from stalls import pytest_runtest_makereport, pytest_runtest_protocol  # noqa: F401 (hooks)

# Their tests share a server or a build, which each worker would otherwise make for itself.
KEPT_TOGETHER = {"test_install.py", "test_contract.py", "test_opcua.py", "test_s7.py"}
COMPUTING = ("plan/", "diagnose/test_suspects", "run/test_timers", "run/test_daemon_trouble")


def pytest_collection_modifyitems(items):
    """Workers get tests in long batches, so the slow ones are spread out, and none comes last."""
    def place(item):
        is_kept = item.path.name in KEPT_TOGETHER
        share = 0.6 if is_kept or item.nodeid.startswith(COMPUTING) else 1
        return share * random.Random(item.path.name if is_kept else item.nodeid).random()

    items.sort(key=place)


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
