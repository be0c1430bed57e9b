"""plcbench-racks, with real daemons behind real ssh servers on loopback."""
import os
import signal
import tempfile
from pathlib import Path

import pytest

from harness import (ABORTED, FAIL, GATE_FAULTY, GATE_LOGIC, PASS, PLCBENCH, USAGE,
                     long_gate_sequence)
from node_peer import PEERS
from racks import Site, descendants

# With the scan counter, a busy test machine makes no step late.
TIMING = "scan_counter: {input_register: 0}\n"


@pytest.fixture
def site():
    # The path of a socket must be short.
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder), Path(PLCBENCH), PEERS)
        yield site
        site.close()


def start(cli, site, *arguments, runs=4):
    cli.write("a gate's test.csv", long_gate_sequence(1))
    cli.write("night.yaml", {"sequences": [{"file": "a gate's test.csv", "repeat": runs}]})
    program, *words = site.command(site.racks)
    return cli.start(*words, "-o", "all", "night.yaml", *arguments, program=program)


def test_one_rack_dies_and_another_is_faulty(cli, site):
    dying = site.add(GATE_LOGIC, TIMING)
    for spec in (GATE_FAULTY, GATE_LOGIC, GATE_LOGIC):
        site.add(spec, TIMING)
    process = start(cli, site, "--fail-fast")
    dying.wait_until_it_plays()
    dying.kill()
    cli.finish(process).expect(FAIL)
    result = cli.result("all")
    assert [(run["rack"], run["verdict"]) for run in result["runs"]] == [
        ("rack-4", "pass"), ("rack-2", "fail"), ("rack-3", "pass"), ("rack-4", "pass")]
    assert result["error"] is None and "rack-1: error; its folder is lost" in result["warnings"][0]
    assert all(segment["verdict"] for run in result["runs"]
               for segment in cli.result(run["folder"])["segments"])
    assert len(list(site.racks[1].folder.glob("state/jobs/*"))) == 1


def test_a_rack_that_loses_its_plc_hands_its_shard_on(cli, site):
    broken = site.add(GATE_LOGIC, TIMING)
    site.add(GATE_LOGIC, TIMING)
    process = start(cli, site, "--tag", "note=$(it) is {} text", runs=2)
    broken.wait_until_it_plays()
    broken.plc.kill()
    cli.finish(process).expect(PASS)
    result = cli.result("all")
    assert [(shard["rack"], shard["replaced"]) for shard in result["shards"]] == [
        ("rack-1", True), ("rack-2", False), ("rack-2", False)]
    assert result["complete"] and result["tags"] == {"note": "$(it) is {} text"}


def test_a_broken_connection_is_made_again_so_that_no_failure_is_lost(cli, site):
    faulty = site.add(GATE_FAULTY, TIMING)
    site.add(GATE_LOGIC, TIMING)
    process = start(cli, site, "--json", "--fail-fast", runs=2)
    faulty.wait_until_it_plays()
    for connection in descendants(faulty.processes[-1].pid):
        os.kill(connection, signal.SIGKILL)
    result = cli.finish(process).expect(FAIL).json
    assert [shard["verdict"] for shard in result["shards"]] == ["fail", "pass"]


def test_an_interrupted_script_gives_no_verdict_and_hands_nothing_on(cli, site):
    racks = [site.add(GATE_LOGIC, TIMING) for _ in range(2)]
    process = start(cli, site, runs=40)
    racks[0].wait_until_it_plays()
    process.terminate()
    cli.finish(process).expect(ABORTED)
    assert not (cli.folder / "all").exists()
    assert all(len(list(rack.folder.glob("state/jobs/*"))) <= 1 for rack in racks)


def test_what_the_daemons_refuse_is_not_passed_round(cli, site):
    site.add(GATE_LOGIC)
    site.add(GATE_LOGIC)
    assert cli.finish(start(cli, site, runs=1)).expect(USAGE).err.count("cannot be shared") == 2
