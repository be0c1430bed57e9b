"""Bench files for any specification that `plcbench sim` serves, and a reset command for it."""
import sys

from harness import tcp_device

RESET_COIL = {"coil": 1000}
PULSE = """
import socket, sys, time
port, before, after = sys.argv[1:]
time.sleep(float(before))
with socket.create_connection(("127.0.0.1", int(port))) as link:
    for value in ("ff00", "0000"):
        link.sendall(bytes.fromhex("000100000006010503e8" + value))
        link.recv(12)
time.sleep(float(after))
"""


def bench_for(spec, reset, port=1, **blocks):
    """With no port, it is only for commands that touch no device."""
    return {"devices": {"plc": tcp_device(port)},
            "inputs": {name: {"coil": i} for i, name in enumerate(spec["inputs"])},
            "outputs": {name: {"discrete": i} for i, name in enumerate(spec["outputs"])},
            **({"reset": reset} if reset else {}), **blocks}


def reset_command(port, before=0, after=0):
    """It restarts the PLC so many seconds after it begins, and so many before it ends."""
    return {"command": [sys.executable, "-S", "-c", PULSE, str(port), str(before), str(after)]}
