import pytest

from node_peer import OpcUaPeer, S7Peer
from wire import Wire


@pytest.fixture(scope="session")
def started_peers():
    peers = {}
    yield peers
    for peer in peers.values():
        peer.close()


@pytest.fixture
def node_peer(started_peers, tmp_path_factory):
    """Gives a peer as if it were new. They are slow to start, so one serves test after test."""
    def get(kind):
        if kind not in started_peers or started_peers[kind].process.poll() is not None:
            started_peers[kind] = kind(tmp_path_factory.mktemp("peer"))
        started_peers[kind].tell(clear=True)
        return started_peers[kind]

    yield get
    for peer in started_peers.values():
        if peer.process.poll() is None:
            peer.tell(resting=True)


@pytest.fixture
def cpu(node_peer):
    return node_peer(S7Peer)


@pytest.fixture
def opcua(node_peer):
    return node_peer(OpcUaPeer)


@pytest.fixture
def tap():
    wires = []
    yield lambda peer: wires.append(Wire(peer.port)) or wires[-1]
    for wire in wires:
        wire.close()
