import pytest

from harness import Workplace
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
