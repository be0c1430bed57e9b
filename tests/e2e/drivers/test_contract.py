"""What every driver owes the bench.

GPIO has no link, counter or numbers, and needs a kernel of its own: tests/gpio/cases has the rest.
"""
import signal
import struct
import subprocess

import pytest
from pymodbus.framer.rtu_framer import ModbusRtuFramer

from harness import (ABORTED, ERROR, FAIL, GATE, GATE_FAULTY, GATE_HEADER, GATE_INPUTS, PASS,
                     long_gate_sequence, wait_for)
from node_peer import NodePeer, OpcUaPeer, S7Peer
from peer import RESET_COIL, Gate, Server

HELD = f"{GATE_HEADER},hold\n1,0,0,0,0,0,\n1,0,1,0,0,1,60s\n"
# The second segment starts with a gate that would still be opening, but for the reset.
TWO_SEGMENTS = (f"segment,{GATE_HEADER}\na,0,0,0,0,1,0\na,0,0,1,0,0,1\na,0,0,0,0,0,1\n"
                "b,0,0,0,0,1,0\n")


class CountingGate(Gate):
    frozen = False

    def getValues(self, function, address, count=1):
        level = struct.unpack(">h", struct.pack(">H", self.memory["holding"][0]))[0]
        registers = self.memory["input_register"]
        registers[0], registers[1] = struct.unpack(">HH", struct.pack(">f", level / 2))
        registers[8] += not self.frozen
        return super().getValues(function, address, count)


class ModbusPeer:
    driver, framer, dissector, protocol = "modbus-tcp", None, "mbtcp", "modbus"
    POINTS = {**{name: {"coil": i} for i, name in enumerate(GATE_INPUTS)},
              "reset": {"coil": RESET_COIL}, "level": {"holding": 0},
              "close_gate": {"discrete": 0}, "open_gate": {"discrete": 1},
              "half": {"input_register": 0}, "scans": {"input_register": 8}}
    bench = NodePeer.bench

    def __init__(self, cli):
        self.cli = cli
        self.gate = CountingGate()
        self.server = Server({1: self.gate}, framer=self.framer)
        self.port = self.server.port

    def device(self, port, **settings):
        return {"driver": self.driver, "host": "127.0.0.1", "port": port, **settings}

    def point(self, name):
        return dict(self.POINTS[name])

    def tell(self, faulty=False, frozen=False):
        self.gate.ignores_closed |= faulty
        self.gate.frozen |= frozen
        return {**dict(zip(GATE_INPUTS, self.gate.inputs())), "resets": self.gate.resets,
                "reset": self.gate.memory["coil"][RESET_COIL],
                "level": self.gate.memory["holding"][0]}

    def close(self):
        if self.server.thread.is_alive():
            self.server.close()


class RtuPeer(ModbusPeer):
    driver, framer, dissector = "modbus-rtu-tcp", ModbusRtuFramer, "mbrtu"


class SerialPeer(RtuPeer):
    """Its port is a pseudo-terminal, which socat joins to the server."""
    driver = "modbus-rtu"

    def device(self, port, **settings):
        self.cli.start("pty,raw,echo=0,link=line", f"tcp:127.0.0.1:{port},nodelay",
                       program="socat", stderr=subprocess.DEVNULL)
        wait_for((self.cli.folder / "line").exists)
        return {"driver": self.driver, "port": "line", "baud": 115200, "parity": "none",
                **settings}


@pytest.fixture(params=[ModbusPeer, RtuPeer, SerialPeer, OpcUaPeer, S7Peer])
def plc(request, cli, node_peer):
    if issubclass(request.param, NodePeer):
        return node_peer(request.param)
    peer = request.param(cli)
    request.addfinalizer(peer.close)
    return peer


def is_safe(plc):
    state = plc.tell()
    return not any(state[name] for name in [*GATE_INPUTS, "reset"])


def start_held(cli, plc, bench):
    process = cli.start_run(bench, cli.write("held.csv", HELD))
    wait_for(lambda: plc.tell()["remote"] or process.poll() is not None)
    return process


def test_the_gate_passes_in_well_formed_frames_and_is_left_safe(cli, plc, tap):
    wire = tap(plc)
    result = cli.run(plc.bench(wire.port)).expect(PASS).json
    assert result["steps"]["run"] == 35 and result["complete"]
    assert is_safe(plc) and plc.tell()["resets"] == 1
    frames = wire.dissect(plc.dissector, "frame.protocols", "_ws.malformed")
    assert sum(plc.protocol in protocols for protocols, _ in frames) > 100
    assert not any(malformed for _, malformed in frames)


def test_a_faulty_gate_fails_at_its_step(cli, plc):
    [due, *_] = cli.simulate(GATE, GATE_FAULTY).expect(FAIL).json["findings"]
    plc.tell(faulty=True)
    [finding] = cli.run(plc.bench(), GATE, "--fail-fast").expect(FAIL).json["findings"]
    assert (finding["step"], finding["signals"]) == (due["step"], due["signals"])
    assert is_safe(plc)


def test_a_killed_server_is_an_error(cli, plc):
    process = start_held(cli, plc, plc.bench(timeout="1s"))
    plc.close()
    finished = cli.finish(process).expect(ERROR)
    assert "device 'plc'" in finished.json["error"] and "could NOT be applied" in finished.err


def test_silence_is_an_error_in_bounded_time(cli, plc, tap):
    wire = tap(plc)
    process = start_held(cli, plc, plc.bench(wire.port, timeout="500ms", retries=0))
    wire.on_reply = lambda data: wire.listener.shutdown(2) or setattr(wire, "is_silent", True)
    assert "within 500ms" in cli.finish(process).expect(ERROR).json["error"]


@pytest.mark.parametrize("plc", [ModbusPeer, RtuPeer, OpcUaPeer, S7Peer], indirect=True)
def test_a_dropped_connection_is_made_again(cli, plc, tap):
    wire = tap(plc)
    process = cli.start_run(plc.bench(wire.port), cli.write("long.csv", long_gate_sequence(3)),
                            "-o", "run")
    wait_for(lambda: cli.steps("run") or process.poll() is not None)
    wire.on_request = lambda data: setattr(wire, "on_request", bytes) or wire.cut()
    assert cli.finish(process).expect(PASS).json["steps"]["run"] == 103
    assert wire.on_request is bytes and is_safe(plc)


def test_the_device_is_locked_and_a_stopped_run_leaves_it_safe(cli, plc):
    process = start_held(cli, plc, plc.bench())
    assert f"{process.pid}" in cli("safe", "-c", "bench.yaml").expect(ERROR).err
    assert plc.tell()["remote"]
    process.send_signal(signal.SIGTERM)
    cli.finish(process).expect(ABORTED)
    assert is_safe(plc)


def test_each_segment_is_reset(cli, plc):
    cli.run(plc.bench(), cli.write("two.csv", TWO_SEGMENTS)).expect(PASS)
    assert plc.tell()["resets"] == 2


def test_a_frozen_scan_counter_is_an_error(cli, plc):
    plc.tell(frozen=True)
    assert "PLC is not running" in cli.run(plc.bench()).expect(ERROR).json["error"]
    assert is_safe(plc)


def test_so_is_one_that_freezes_in_the_middle_of_a_hold(cli, plc):
    endless = HELD.replace("60s", "1h").replace("1,0,1,0,0,1", "1,0,1,0,0,1,50ms\n1,0,1,0,0,1")
    process = cli.start_run(plc.bench(), cli.write("held.csv", endless), "-o", "run")
    wait_for(lambda: len(cli.steps("run")) == 2 or process.poll() is not None)
    plc.tell(frozen=True)
    assert "at step 3: PLC is not running" in cli.finish(process).expect(ERROR).json["error"]


def test_numbers_go_both_ways_and_end_at_their_safe_values(cli, plc):
    bench = plc.bench(read_back=True)
    bench["inputs"]["level"] = {**plc.point("level"), "type": "int16", "safe": 7}
    bench["outputs"]["half"] = {**plc.point("half"), "type": "float32"}
    table = "in:level,out:half\n0,0\n-32768,-16384\n301,150.5\n"
    cli.run(bench, cli.write("numbers.csv", table)).expect(PASS)
    assert plc.tell()["level"] == 7
