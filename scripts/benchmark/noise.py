"""A long run through a link that spoils one reply in a hundred."""
import contextlib
import json
import os
import random
import socket
import struct
import threading
import tty
from pathlib import Path
from typing import Iterator

from pymodbus.utilities import computeCRC

from harness import EXAMPLES, Bench, show

STEPS = 20_000
NOISE = 0.01
# The link is a relay on this machine, so a short time-out will do, and keeps the run short.
SETTINGS = "timeout: 50ms"
TIMING = "timing: {period: 0ms, settle: 4ms, stable_for: 0ms}\n"
FAULT_STEP = 19_000
BUSY = 6


class NoisyRelay:
    """Passes requests on to the simulated PLC. A spoilt reply is busy, damaged or missing."""

    def __init__(self, port: int) -> None:
        self.plc = socket.create_connection(("127.0.0.1", port))
        self.plc.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.chance = random.Random(1)
        self.requests = self.spoilt = 0

    def ask(self, request: bytes) -> tuple[bytes, bool]:
        """Takes and gives a unit, a function and its data. Also says whether to damage that."""
        self.requests += 1
        trouble = self.chance.randrange(3) if self.chance.random() < NOISE else None
        self.spoilt += trouble is not None
        if trouble == 0:
            return bytes([request[0], request[1] | 0x80, BUSY]), False
        self.plc.sendall(struct.pack(">HHH", 0, 0, len(request)) + request)
        reply = self.plc.recv(300)[6:]
        return b"" if trouble == 1 else reply, trouble == 2

    def serve_tcp(self, listener: socket.socket) -> None:
        while True:
            with listener.accept()[0] as link, contextlib.suppress(ConnectionError):
                link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                while frame := link.recv(300):
                    reply, is_damaged = self.ask(frame[6:])
                    if reply:
                        link.sendall(frame[:2] + struct.pack(">HH", is_damaged, len(reply)) + reply)

    def serve_rtu(self, line: int) -> None:
        while frame := os.read(line, 300):
            reply, is_damaged = self.ask(frame[:-2])
            if reply:
                os.write(line, reply + struct.pack(">H", computeCRC(reply) ^ is_damaged))


def serve(relay: NoisyRelay, end: socket.socket | int) -> None:
    with contextlib.suppress(OSError):  # the run is over
        relay.serve_rtu(end) if isinstance(end, int) else relay.serve_tcp(end)


@contextlib.contextmanager
def noisy_device(relay: NoisyRelay, driver: str) -> Iterator[str]:
    """Gives the device for a bench file."""
    if driver == "modbus-tcp":
        with socket.create_server(("127.0.0.1", 0)) as listener:
            threading.Thread(target=serve, args=(relay, listener), daemon=True).start()
            yield f"host: 127.0.0.1, port: {listener.getsockname()[1]}"
        return
    far, near = os.openpty()
    tty.setraw(near)
    threading.Thread(target=serve, args=(relay, far), daemon=True).start()
    yield f"port: {os.ttyname(near)}, baud: 115200, parity: none"
    os.close(near)


def with_late_fault(bench: Bench) -> tuple[Path, Path]:
    """A gate that is stuck open while a fifth input is on, and a sequence that tries that late."""
    spec = bench.write("gate.yaml", (EXAMPLES / "gate-logic.yaml").read_text()
                       .replace("vehicle]", "vehicle, service]")
                       .replace("  close_gate: ", "  close_gate: service OR "))
    header, *rows = bench.gate_sequence(STEPS).read_text().splitlines()
    lines = [f"{int(step >= FAULT_STEP)},{row}" for step, row in enumerate(rows, 1)]
    return spec, bench.write("late.csv", "\n".join([f"in:service,{header}", *lines]) + "\n")


def play(bench: Bench, driver: str, spec: Path, sequence: Path, wanted: str) -> None:
    with bench.simulated_plc(spec, TIMING) as (config, port):
        relay = NoisyRelay(port)
        with relay.plc, noisy_device(relay, driver) as place:
            lines = config.read_text().splitlines()
            lines[lines.index("devices:") + 1] = f"  plc: {{driver: {driver}, {place}, {SETTINGS}}}"
            config.write_text("\n".join(lines) + "\n")
            run = bench.start(bench.program, "run", sequence, "-c", config, "--json")
            result = json.loads(run.communicate()[0])
    failed = [finding["step"] for finding in result["findings"] if finding["fails"]]
    is_met = result["verdict"] == wanted and all(step >= FAULT_STEP for step in failed)
    show(f"{driver}, {'correct' if wanted == 'pass' else 'faulty'}: steps, and verdict",
         f"{result['steps']['run']}, {result['verdict']}", wanted, is_met)
    show("    replies spoilt, of all; retries",
         f"{relay.spoilt} of {relay.requests}; {result['timing']['retries']}")


def measure(bench: Bench) -> None:
    """20,000 steps with 1% of the replies busy, damaged or missing"""
    for driver in ("modbus-tcp", "modbus-rtu"):
        play(bench, driver, EXAMPLES / "gate-logic.yaml", bench.gate_sequence(STEPS), "pass")
        play(bench, driver, *with_late_fault(bench), "fail")
