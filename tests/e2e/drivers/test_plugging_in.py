"""A copy of the sources gains a driver, and loses the libraries of the others."""
import shutil
from pathlib import Path

import pytest

from building import call
from harness import FAIL, GATE, GATE_LOGIC, PASS, ROOT, USAGE, gate_bench, tcp_device

SEQUENCE = "in:a,in:b,out:x,out:y\n0,0,0,0\n1,0,1,0\n1,1,1,1\n"
WITHOUT_DRIVER_LIBRARIES = """#!/bin/sh
case "$*" in *libmodbus*|*libgpiod*) exit 1;; esac
exec pkg-config "$@"
"""


def board(**y):
    return {"devices": {"board": {"driver": "jumpers", "pins": 4}},
            "inputs": {"a": {"pin": 0}, "b": {"pin": 1}},
            "outputs": {"x": {"pin": 0}, "y": {"pin": 1, **y}}}


@pytest.fixture
def sources(tmp_path):
    copy = tmp_path / "sources"
    for name in ("bench", "drivers", "scripts", "sequences", "tests"):
        shutil.copytree(ROOT / name, copy / name)
    shutil.copy2(ROOT / "Makefile", copy)
    return copy


@pytest.mark.rebuilds
def test_a_driver_is_one_folder_and_one_line_and_may_be_left_out(cli, sources):
    shutil.copytree(Path(__file__).with_name("jumpers"), sources / "drivers/jumpers")
    with open(sources / "drivers/table.def", "a") as table:
        table.write('DRIVER(jumpers, "", "", "jumpers")\n')
    pkg_config = cli.write("pkg-config", WITHOUT_DRIVER_LIBRARIES)
    pkg_config.chmod(0o755)
    built = call("make", "-C", sources, "CI=1", "CFLAGS=-O0", f"PKG_CONFIG={pkg_config}")
    assert "without the driver that needs libmodbus-dev" in built.stderr
    program = sources / "build/plcbench"
    assert "modbus" not in call("ldd", program).stdout

    sequence = cli.write("s.csv", SEQUENCE)
    assert cli.run(board(), sequence, program=program).expect(PASS).json["steps"]["run"] == 3
    listed = cli("io", "-c", "bench.yaml", "list", program=program).expect(PASS).out
    assert "a board of 4 jumpers" in listed and "board: pin 1" in listed
    inverted = cli.run(board(invert=True), sequence, program=program).expect(FAIL)
    assert "no jumper does" in inverted.err
    assert "both on pin 0" in cli.run(board(pin=0), sequence, program=program).expect(USAGE).err
    assert "from 0 to 3" in cli.run(board(pin=4), sequence, program=program).expect(USAGE).err
    counting = {**board(), "scan_counter": {"pin": 3}}
    assert "cannot read" in cli.run(counting, sequence, program=program).expect(USAGE).err

    refusal = cli.run(gate_bench(tcp_device(1)), GATE, program=program).expect(USAGE).err
    assert "bench.yaml:3:13" in refusal and "install the package libmodbus-dev" in refusal
    assert "libmodbus-dev" in cli("sim", GATE_LOGIC, program=program).expect(USAGE).err
    cli("run", GATE, "--sim", GATE_LOGIC, program=program).expect(PASS)
