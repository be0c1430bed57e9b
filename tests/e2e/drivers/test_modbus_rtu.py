"""Modbus RTU against pymodbus, over a pair of pseudo-terminals."""
import subprocess
import time

import pytest
from pymodbus.framer.rtu_framer import ModbusRtuFramer

from harness import ERROR, FAIL, GATE_HEADER, PASS, gate_bench, tcp_device, wait_for
from peer import once


def connect(cli, far_end):
    process = cli.start("pty,raw,echo=0,link=near", far_end, program="socat",
                        stderr=subprocess.DEVNULL)
    wait_for((cli.folder / "near").exists)
    return process


@pytest.fixture
def line(cli, serve, gate):
    connect(cli, "pty,raw,echo=0,link=far")
    wait_for((cli.folder / "far").exists)
    return serve({3: gate, 4: gate}, serial_port=cli.folder / "far")


def rtu_device(**settings):
    return {"driver": "modbus-rtu", "port": "near", "baud": 115200, "parity": "none", "unit": 3,
            "timeout": "5s", **settings}


@pytest.mark.parametrize("write", ["multiple", "single"])
def test_the_gate_passes_with_a_gap_before_every_frame(cli, gate, line, write):
    cli.run(gate_bench(rtu_device(write=write))).expect(PASS)
    gaps = [b.time - a.time for a, b in zip(gate.requests, gate.requests[1:])]
    assert min(gaps) >= 0.00175 and gate.is_safe()


def test_a_faulty_gate_fails_across_two_units_on_one_port(cli, gate, line):
    gate.ignores_closed = True
    bench = gate_bench(rtu_device())
    bench["devices"]["second"] = rtu_device(unit=4)
    bench["outputs"]["open_gate"]["device"] = "second"
    assert cli.run(bench).expect(FAIL).json["findings"][0]["step"] == 16


@pytest.mark.parametrize("delay, retries", [(1.1, 0), (1.8, 0), (1.1, 4), (1.8, 4)])
@pytest.mark.parametrize("function", [2, 15])
def test_a_late_reply_gives_no_verdict_on_the_plc(cli, gate, line, function, delay, retries):
    gate.accepts = once(lambda request: gate.steps == 9 and request.function == function,
                        lambda: time.sleep(delay) or True)
    bench = gate_bench(rtu_device(timeout="1s", retries=retries))
    result = cli.run(bench).expect(PASS if retries else ERROR).json
    assert result["findings"] == [] and result["safe_state"] and gate.is_safe()
    cli.run(bench).expect(PASS)


def test_rtu_frames_over_tcp(cli, serve, gate):
    port = serve({1: gate}, framer=ModbusRtuFramer).port
    cli.run(gate_bench(tcp_device(port, driver="modbus-rtu-tcp"))).expect(PASS)


def test_a_late_reply_while_the_plc_boots_leaves_no_stale_data(cli, gate, line):
    gate.accepts = once(lambda request: gate.resets and request.function == 2,
                        lambda: time.sleep(1.8) or True)
    cli.run(gate_bench(rtu_device(timeout="1s"))).expect(PASS)
    assert gate.accepts.fired


def test_an_adapter_that_echoes_is_not_taken_for_a_device(cli):
    connect(cli, "pipe")
    bench = cli.write("b.yaml", gate_bench(rtu_device(write="single")))
    assert "echoes" in cli("safe", "-c", bench).expect(ERROR).err


@pytest.mark.parametrize("direction", ["kernel", "rts"])
def test_a_port_that_cannot_switch_direction_says_so(cli, line, direction):
    assert "RS-485" in cli.run(gate_bench(rtu_device(direction=direction))).expect(ERROR).err


def test_a_port_is_locked_under_any_name(cli, gate, line):
    holder = cli.start_run(gate_bench(rtu_device()),
                           cli.write("s.csv", f"{GATE_HEADER},hold\n0,0,1,0,0,1,1h\n"))
    wait_for(lambda: gate.opening)
    other = gate_bench(rtu_device(port=str((cli.folder / "near").resolve())))
    assert f"process {holder.pid}" in cli("safe", "-c", cli.write("o.yaml", other)).err
