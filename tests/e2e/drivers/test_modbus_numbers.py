"""Numbers in registers, against pymodbus."""
import math

import pytest

from analogue import LEVEL, ORDERS, SPEED, Drive, drive_bench
from harness import ERROR, FAIL, PASS, USAGE

# Each has four different bytes somewhere, and the ends of its type. The third is the first that a
# gain of 1.01 moves by more than 0.5.
VALUES = {"int16": [0, 20, -4660, -32768, 32767], "uint16": [0, 20, 4660, 65535, 43981],
          "int32": [0, 20, -305419896, -2**31, 2**31 - 1],
          "uint32": [0, 20, 305419896, 2**32 - 1, 2882400001],
          "float32": [0, 20.25, -1234.567, 1e-3, 65000.1]}
PERCENT = {"raw": [0, 27648], "range": [0, 100], "unit": "%"}


def table(cli, *rows):
    return cli.write("s.csv", "\n".join(["level;speed", *(f"{a};{b}" for a, b in rows)]) + "\n")


@pytest.fixture
def drive(serve):
    def start(*arguments):
        plc = Drive(*arguments)
        return plc, serve({1: plc}).port
    return start


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("kind", VALUES)
def test_each_type_and_order_passes_and_a_wrong_gain_fails(cli, drive, kind, order):
    plc, port = drive(kind, order)
    bench = drive_bench(port, kind, order, speed={"tolerance": 0.5}, device={"read_back": True})
    sequence = table(cli, *zip(VALUES[kind], VALUES[kind]))
    cli.run(bench, sequence).expect(PASS)
    assert plc.levels == pytest.approx([*VALUES[kind], 0])
    width = 1 if "16" in kind else 2
    assert {request[1:] for request in plc.requests if request.function in (3, 4, 6, 16)} == {
        (16, LEVEL, width), (3, LEVEL, width), (4, SPEED, width)}

    plc.law = lambda level: level * 1.01
    findings = cli.run(bench, sequence).expect(FAIL).json["findings"]
    assert [finding["step"] for finding in findings if finding["fails"]] == [3]


def test_a_finding_gives_the_band_and_the_unit(cli, drive):
    plc, port = drive()
    plc.law = lambda level: level and level * 14.5 + 1
    bench = drive_bench(port, speed={"tolerance": 0.5, "unit": "rpm"})
    finished = cli.run(bench, table(cli, (0, 0), (50, 725)), "-o", "run").expect(FAIL)
    words = "speed: expected 725 \u00b1 0.5 rpm, observed 726.0"
    assert words in finished.err and words in (cli.folder / "run/junit.xml").read_text()
    assert finished.json["findings"][0]["signals"] == [
        {"name": "speed", "expected": 725, "observed": 726, "low": 724.5, "high": 725.5,
         "unit": "rpm", "text": words}]
    assert cli("resume", "run", "--json").expect(FAIL).json == finished.json


@pytest.mark.parametrize("value, band, word", [(math.nan, ">=0", "NaN"), (math.inf, ">=0", "inf"),
                                               (-math.inf, "<=0", "-inf")])
def test_nan_and_infinity_never_match(cli, drive, value, band, word):
    plc, port = drive()
    plc.law = lambda level: value
    finished = cli.run(drive_bench(port), table(cli, (0, band)), "-o", "run").expect(FAIL)
    assert finished.json["findings"][0]["signals"][0]["observed"] == word
    assert cli("resume", "run", "--json").expect(FAIL).json == finished.json


def test_scaling_and_the_safe_value(cli, drive):
    plc, port = drive("int16")
    falling = {"raw": [27648, 0], "range": [-50, 150], "tolerance": 0.01}
    bench = drive_bench(port, "int16", level={**PERCENT, "safe": 5}, speed=falling)
    cli.run(bench, table(cli, (0, 150), ("12,5", 125), (33.3, 83.4), (100, -50))).expect(PASS)
    assert plc.levels[-6:] == [1382, 0, 3456, 9207, 27648, 1382]


@pytest.mark.parametrize("kind, keys, row, words", [
    ("int16", {}, (32768, 0), "from -32768 to 32767"), ("uint16", {}, (-1, 0), "from 0 to 65535"),
    ("int16", {}, (1.5, 0), "has a fraction"), ("int16", {}, (0, 40000), "out of range"),
    ("int16", PERCENT, (100.01, 0), "from 0 to 100"), ("int16", PERCENT, ("0..101", 0), "to 100"),
    ("int16", PERCENT, (0, ">=101"), "out of range"), ("float32", {}, ("1e39", 0), "too large"),
    ("int16", PERCENT, (0, "50+-0.001"), "finer than"), ("int16", PERCENT, (0, 33.3), "finer than"),
    ("int16", {}, (0, "5.2..5.8"), "finer than"), ("float32", {}, (0, "1e6+-0.01"), "finer than"),
    ("float32", {}, ("1,500", 0), "thousands"), ("float32", {}, (0, "5+-1,000"), "thousands"),
    ("float32", {}, ("NaN", 0), "not a value"), ("float32", {}, (0, "inf"), "not a value"),
    ("float32", {}, ("TRUE", 0), "not a value"), ("float32", {}, (">=5", 0), "not a value"),
    ("float32", {}, (0, "9..5"), "backwards"), ("float32", {}, (0, ""), "is empty"),
    ("float32", {}, ("1 500", 0), "not a value"), ("float32", {}, ("0..5", 0), "from 'hold'")])
def test_what_a_signal_cannot_hold_is_refused_untouched(cli, drive, kind, keys, row, words):
    plc, port = drive(kind)
    bench = drive_bench(port, kind, level=keys, speed=keys)
    refusal = cli.run(bench, table(cli, (0, 0), row)).expect(USAGE).err
    assert "s.csv:3:" in refusal and words in refusal and plc.requests == []


@pytest.mark.parametrize("changes, words", [
    ({"device": {"write": "single"}}, "one request"), ({"device": {"max_read": 1}}, "one request"),
    ({"device": {"read_span": {"input_register": [0, SPEED]}}}, "one request"),
    ({"level": {"holding": 65535}}, "only one"), ({"level": {"bit": 0}}, "whole registers"),
    ({"level": {"range": [4, 20]}}, "add 'safe'"), ({"level": {"raw": [0, 9]}}, "add 'range'"),
    ({"level": {"range": [0, 9], "safe": 10}}, "out of range"),
    ({"level": {"type": "int16", "raw": [0, 65535], "range": [0, 1]}}, "holds only"),
    ({"speed": {"type": "int16", "tolerance": 0.1}}, "finer than"),
    ({"speed": {"invert": True}}, "remove 'invert'"),
    ({"outputs": {"speed": {"holding": LEVEL + 1, "type": "int16"}}}, "both on")])
def test_a_bench_file_that_could_not_carry_a_number_is_refused(cli, changes, words):
    bench = cli.write("b.yaml", drive_bench(1, **changes))
    assert words in cli("io", "-c", bench, "list").expect(USAGE).err


def test_a_limit_on_reads_never_cuts_a_number_in_two(cli, drive):
    plc, port = drive()
    bench = drive_bench(port, device={"max_read": 3})
    bench["outputs"]["spare"] = {"input_register": SPEED - 2, "type": "int32"}
    cli.run(bench, table(cli, (0, 0), (0.7, 0.7))).expect(PASS)
    assert {request[2:] for request in plc.requests if request.function == 4} == {(2, 2), (4, 2)}


def test_a_number_that_reads_back_otherwise_is_an_error(cli, drive):
    plc, port = drive("int16")
    plc.after_write = lambda request: plc.memory["holding"].update({LEVEL: min(plc.level(), 9)})
    bench = drive_bench(port, "int16", device={"read_back": True, "timeout": "1s"})
    assert "written as 12 but reads back as 9" in cli.run(
        bench, table(cli, (0, 0), (12, 9))).expect(ERROR).err


def test_io_sets_gets_and_walks_numbers(cli, drive):
    plc, port = drive("int16")
    bench = cli.write("b.yaml", drive_bench(port, "int16", level={**PERCENT, "safe": 5}))
    assert "int16 0..27648 for 0..100 %, safe 5" in cli("io", "-c", bench).expect(PASS).out
    assert "out of range" in cli("io", "-c", bench, "set", "level=101").expect(USAGE).err
    assert "speed=3456" in cli("io", "-c", bench, "set", "level=12,5").expect(PASS).out
    assert cli("io", "-c", bench, "get", "level").expect(PASS).out == "level=4.9986\n"
    assert "speed=4147" in cli("io", "-c", bench, "walk").expect(PASS).out
    assert plc.level() == 1382


def test_a_ramp_rises_through_the_hold_and_ends_safe(cli, drive):
    plc, port = drive()
    sequence = cli.write("s.csv", "level,speed,hold\n1,1,\n10..20,10..20,2s\n20,20,\n")
    cli.run(drive_bench(port, timing={"tolerance": "1s"}), sequence).expect(PASS)
    ramp = plc.levels[2:-1]
    assert (ramp[0], ramp[-1], plc.level()) == (10, 20, 0)
    assert ramp == sorted(ramp) and 20 < len(ramp) <= 100
