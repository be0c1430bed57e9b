"""The servers of tests/peers, which are node-opcua and npm's Snap7."""
import json
import os
import subprocess
from pathlib import Path

import pytest

from harness import GATE_INPUTS, GATE_OUTPUTS, ROOT
from racks import free_port

PEERS = Path(os.environ.get("PLCBENCH_PEERS", ROOT / "build/peers"))


class NodePeer:
    def __init__(self, script, *arguments):
        if not (PEERS / "ready").exists():
            pytest.fail("the test peers are missing: 'make test' installs them")
        self.port = free_port()
        self.process = subprocess.Popen(
            ["node", ROOT / "tests/peers" / script, str(self.port), *arguments],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
            env={**os.environ, "NODE_PATH": str(PEERS / "node_modules")})
        self.await_state()

    def await_state(self):
        for line in self.process.stdout:
            if line.startswith("state "):
                return json.loads(line.removeprefix("state "))
        raise AssertionError("the peer has ended")

    def tell(self, **settings):
        """Returns the state of the PLC."""
        print(json.dumps(settings), file=self.process.stdin, flush=True)
        return self.await_state()

    def close(self):
        self.process.kill()
        self.process.communicate()

    def bench(self, port=None, **settings):
        """The whole gate. Its scan counter keeps a busy test machine from making it late."""
        return {
            "timing": {"period": "0ms", "settle": "0ms", "grace": "2s"},
            "devices": {"plc": self.device(port or self.port, **{"timeout": "5s", **settings})},
            "inputs": {name: self.point(name) for name in GATE_INPUTS},
            "outputs": {name: self.point(name) for name in GATE_OUTPUTS},
            "reset": {"signal": self.point("reset"), "pulse": "50ms", "boot": "5ms"},
            "scan_counter": self.point("scans"),
        }


class S7Peer(NodePeer):
    dissector = "tpkt"
    protocol = "s7comm"
    ADDRESSES = {"closed": "DB1.DBX0.0", "open": "DB1.DBX0.1", "remote": "DB1.DBX0.2",
                 "vehicle": "DB1.DBX0.3", "reset": "DB1.DBX0.7", "level": "DB1.DBW2",
                 "close_gate": "DB2.DBX0.0", "open_gate": "DB2.DBX0.1", "half": "DB2.DBD4",
                 "scans": "DB2.DBW8"}

    def __init__(self, folder):
        super().__init__("s7-server.js")

    def device(self, port, **settings):
        return {"driver": "s7", "host": "127.0.0.1", "port": port, **settings}

    def point(self, name):
        return {"address": self.ADDRESSES[name]}


class OpcUaPeer(NodePeer):
    dissector = protocol = "opcua"

    def __init__(self, folder, *arguments):
        super().__init__("opcua-server.js", folder, *arguments)

    def device(self, port, **settings):
        return {"driver": "opcua", "url": f"opc.tcp://127.0.0.1:{port}", **settings}

    def point(self, name):
        return {"node": f"ns=1;s={name}"}
