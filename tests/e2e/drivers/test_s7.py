"""The S7 driver, against npm's Snap7 server. test_contract.py has what all drivers share."""
import random
import struct

import pytest

from harness import ERROR, GATE, PASS, USAGE, long_gate_sequence, wait_for

NEGOTIATE = 0xF0
FUNCTION = 19  # of a reply, after the TPKT, COTP and S7 headers


def mapped(cpu, inputs, outputs, port=None):
    return {**cpu.bench(port), "inputs": inputs, "outputs": outputs}


def limit_pdu(wire, size):
    def shrink(data):
        is_negotiation = len(data) == 27 and data[FUNCTION] == NEGOTIATE
        return data[:-2] + struct.pack(">H", size) if is_negotiation else data
    wire.on_reply = shrink


def test_many_scattered_signals_fit_the_agreed_size_and_no_other_bit_is_written(cli, cpu, tap):
    chance = random.Random(7)
    bits = sorted({*range(16, 48), *chance.sample(range(8 * 600), 60)})
    words = range(700, 900, 4)
    inputs = {f"b{bit}": {"address": f"DB3.DBX{bit // 8}.{bit % 8}"} for bit in bits}
    inputs |= {f"n{at}": {"address": f"DB3.DBD{at}", "type": "int32"} for at in words}
    outputs = {f"{name}_": {**point, "address": point["address"].replace("DB3", "DB4")}
               for name, point in inputs.items()}
    rows = [[f"in:{name}" for name in inputs] + [f"out:{name}" for name in outputs]]
    for _ in range(4):
        rows.append(2 * ([chance.randrange(2) for _ in bits]
                         + [chance.randrange(-2**31, 2**31) for _ in words]))
    table = cli.write("echo.csv", "".join(",".join(map(str, row)) + "\n" for row in rows))
    wire = tap(cpu)
    limit_pdu(wire, 240)
    cpu.tell(fill=255)
    cli.run(mapped(cpu, inputs, outputs, wire.port), table).expect(PASS)

    memory = cpu.tell()["DB3"]
    cleared = {bit for bit in range(8 * len(memory)) if not memory[bit // 8] >> bit % 8 & 1}
    assert cleared == {*bits, *range(8 * 700, 8 * 900)}
    frames = wire.dissect("tpkt", "tpkt.length", "s7comm.param.itemcount", "_ws.malformed")
    assert 200 < max(int(length) for length, _, _ in frames if length) - 7 <= 240
    assert max(int(items or 0) for _, items, _ in frames) <= 20
    assert not any(malformed for _, _, malformed in frames)


def test_the_areas_in_both_languages(cli, cpu):
    bench = mapped(
        cpu, {"a": {"address": "%I0.1"}, "b": {"address": "m0.1"}, "c": {"address": "E 1.7"},
              "n": {"address": "MW4", "type": "uint16"},
              "r": {"address": "ED8", "type": "float32"}},
        {"x": {"address": "Q0.1"}, "y": {"address": "A1.7"},
         "m": {"address": "%QW4", "type": "uint16"}, "s": {"address": "AD8", "type": "float32"}})
    table = ("in:a,in:b,in:c,in:n,in:r,out:x,out:y,out:m,out:s\n0,0,0,0,0,0,0,0,0\n"
             "1,0,0,65535,0,1,0,65535,0\n1,1,0,258,0,0,0,258,0\n1,1,1,258,-2.5,0,1,258,-2.5\n")
    cli.run(bench, cli.write("areas.csv", table)).expect(PASS)
    listed = cli("io", "-c", "bench.yaml", "list").expect(PASS).out
    assert all(f"plc: {address}" in listed for address in ("I0.1", "M0.1", "Q1.7", "QD8"))


def test_a_cpu_that_stops_is_an_error_and_is_still_made_safe(cli, cpu):
    process = cli.start_run(cpu.bench(), cli.write("s.csv", long_gate_sequence(1000)), "-o", "run")
    wait_for(lambda: cli.steps("run") or process.poll() is not None)
    cpu.tell(mode="stop")
    result = cli.finish(process).expect(ERROR).json
    assert "the CPU is in STOP" in result["error"] and result["safe_state"]


def test_a_cpu_that_keeps_its_mode_to_itself_needs_a_scan_counter(cli, cpu):
    cpu.tell(mode="unknown")
    bench = cpu.bench()
    cli.run(bench).expect(PASS)
    del bench["scan_counter"]
    assert "put a scan_counter" in cli.run(bench).expect(ERROR).err


@pytest.mark.parametrize("address", ["DB9.DBX0.0", "DB2.DBX4000.0"])
def test_a_missing_address_is_named_and_optimised_blocks_are_explained(cli, cpu, address):
    bench = cpu.bench()
    bench["outputs"]["open_gate"]["address"] = address
    error = cli.run(bench).expect(ERROR).json["error"]
    assert f"'open_gate' ({address})" in error and "Optimized block access" in error


def test_a_refusal_explains_put_and_get(cli, cpu, tap):
    def refuse(data):
        is_access = len(data) > FUNCTION and data[8] == 3 and data[FUNCTION] in (4, 5)
        return b"\3\0\0\x13" + data[4:13] + b"\0\0\0\0\x81\4" if is_access else data
    wire = tap(cpu)
    wire.on_reply = refuse
    assert "PUT/GET" in cli.run(cpu.bench(wire.port)).expect(ERROR).json["error"]


def test_too_small_a_message_size_is_refused(cli, cpu, tap):
    wire = tap(cpu)
    limit_pdu(wire, 112)
    assert "112 bytes" in cli.run(cpu.bench(wire.port)).expect(ERROR).json["error"]


@pytest.mark.parametrize("point, problem", [
    ({"address": "Start"}, "no absolute address"),
    ({"address": "DB1.DBX0.8"}, "out of range"),
    ({"address": "DB0.DBX0.0"}, "no data block"),
    ({"address": "M4"}, "names no bit"),
    ({"address": "MW4.1"}, "both a number and a bit"),
    ({"address": "MW4"}, "add its 'type'"),
    ({"address": "MW4", "type": "float32"}, "does not fit the type"),
    ({"address": "MB4", "type": "int16"}, "is a byte"),
    ({"address": "DB1.DBW0", "type": "int16"}, "are both on"),
])
def test_a_bad_address_is_refused_with_its_place(cli, point, problem):
    bench = {"devices": {"plc": {"driver": "s7", "host": "127.0.0.1"}},
             "inputs": {"a": {"address": "DB1.DBX1.7"}}, "outputs": {"x": point}}
    refusal = cli("check", GATE, "-c", cli.write("bench.yaml", bench)).expect(USAGE).err
    assert "bench.yaml:10:" in refusal and problem in refusal
