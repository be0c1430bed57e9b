"""Going on with a run that was cut short."""
import pytest

from harness import (ERROR, FAIL, GATE, GATE_HEADER, GATE_LOGIC, PASS, USAGE, gate_bench,
                     tcp_device, wait_for)
from peer import once

THREE_SEGMENTS = (f"segment,{GATE_HEADER},hold\none,1,0,0,0,0,0\n,1,0,0,1,0,0\n"
                  "two,0,0,1,0,0,1,1500ms\nthree,1,0,0,0,0,0\n")
PATIENT = {"tolerance": "700ms"}


def kill_in_second_segment(cli, server):
    process = cli.start_run(gate_bench(tcp_device(server.port), timing=PATIENT),
                            cli.write("s.csv", THREE_SEGMENTS), "-o", "run")
    wait_for(lambda: {"event": "initialised", "segment": 2} in cli.log("run"))
    process.kill()
    process.wait()


@pytest.mark.parametrize("torn", [b"", b'{"event":"step","st', b"\0" * 5000])
def test_a_killed_run_goes_on_from_its_unfinished_segment(cli, gate, server, torn):
    kill_in_second_segment(cli, server)
    log = cli.folder / "run/log.jsonl"
    evidence = log.read_bytes()
    log.write_bytes(evidence + torn)
    (cli.folder / "s.csv").unlink()
    (cli.folder / "bench.yaml").unlink()

    result = cli("resume", "run", "--json").expect(PASS).json
    assert result["complete"] and [each["reason"] for each in result["interruptions"]] == [
        "interrupted"]
    assert log.read_bytes().startswith(evidence)
    assert [step["step"] for step in cli.steps("run")] == [1, 2, 3, 4]
    assert gate.is_safe()


def test_an_earlier_failure_is_never_forgotten(cli, gate, server):
    gate.ignores_closed = True
    kill_in_second_segment(cli, server)
    gate.ignores_closed = False
    assert cli("resume", "run", "--json").expect(FAIL).json["findings"][0]["step"] == 2


def test_a_lost_link_can_be_resumed_and_a_finished_run_is_left_alone(cli, gate, server):
    gate.accepts = once(lambda request: gate.steps == 9 and request.function == 2,
                        server.drop_links)
    cli.run(gate_bench(tcp_device(server.port, retries=0)), GATE, "-o", "run").expect(ERROR)
    result = cli("resume", "run", "--json").expect(PASS).json
    assert result["interruptions"][0]["reason"] == "link-lost"

    gate.requests.clear()
    assert cli("resume", "run", "--json").expect(PASS).json == result
    assert gate.requests == []


def test_with_no_reset_a_run_cannot_be_resumed(cli, gate, server):
    gate.accepts = once(lambda request: gate.steps == 9, lambda: False)
    cli.run(gate_bench(tcp_device(server.port), reset=None), GATE, "-o", "run").expect(ERROR)
    assert "no 'reset'" in cli("resume", "run").expect(USAGE).err


@pytest.mark.parametrize("name, old, new, words", [
    ("sequence.csv", "idle", "busy", "no longer the file"),
    ("log.jsonl", '"step":7,', '"step":7;', "log.jsonl:11: the log is damaged"),
    ("run.json", '"format": 1', '"format": 99', "newer plcbench")])
def test_evidence_that_was_altered_is_refused(cli, name, old, new, words):
    cli.simulate(GATE, GATE_LOGIC, "-o", "run").expect(PASS)
    path = cli.folder / "run" / name
    path.write_text(path.read_text().replace(old, new))
    assert words in cli("resume", "run").expect(USAGE).err
