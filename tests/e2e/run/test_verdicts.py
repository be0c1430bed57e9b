"""The verdict rules, on the simulated PLC and on pymodbus."""
import hashlib

import pytest

from harness import (EXAMPLES, FAIL, GATE, GATE_FAULTY, GATE_HEADER, GATE_LOGIC, INCONCLUSIVE, PASS,
                     USAGE, gate_bench, public, tcp_device)

PROTECTION = EXAMPLES / "protection.yaml"
TIMERS = EXAMPLES / "protection-timers.csv"


def first_finding(finished):
    finding = finished.json["findings"][0]
    return finding["kind"], finding["step"]


def test_the_published_sequence_passes_on_pymodbus(cli, gate, server):
    result = cli.run(gate_bench(tcp_device(server.port))).expect(PASS).json
    assert result["steps"] == {"total": 35, "run": 35, "late": 0}
    assert result["complete"] and not result["simulated"]
    assert gate.resets == 1 and gate.is_safe()


def test_the_published_sequence_locates_a_fault_on_pymodbus(cli, gate, server):
    gate.ignores_closed = True
    result = cli.run(gate_bench(tcp_device(server.port))).expect(FAIL).json
    [finding] = result["findings"]
    assert (finding["step"], finding["line"], finding["segment"]) == (16, 18, "sic")
    assert finding["signals"] == [{"name": "open_gate", "expected": 0, "observed": 1}]
    assert result["steps"]["run"] < 35 and not result["complete"] and gate.is_safe()


@pytest.mark.parametrize("altered", [False, True])
def test_a_real_teloco_tour_on_pymodbus(cli, gate, server, altered):
    gate.ignores_closed = altered
    bench = gate_bench(
        tcp_device(server.port),
        inputs={name: {"coil": i} for i, name in enumerate(["PF", "PO", "Tel", "Voit"])},
        outputs={"Fermer": {"discrete": 0}, "Ouvrir": {"discrete": 1}})
    finished = cli.run(bench, public("teloco/aSimpleGrafcet_sequence.txt"))
    if altered:
        # Step 23 is the first with a vehicle at a closed gate (code 10) that is not opening.
        assert first_finding(finished.expect(FAIL)) == ("wrong", 23)
    else:
        assert finished.expect(PASS).json["steps"]["run"] == 43


def test_the_timer_sequence_passes(cli):
    assert cli.simulate(TIMERS, PROTECTION).expect(PASS).json["simulated"]


@pytest.mark.parametrize("old, new, step, remark", [
    ("VIBR, 5s", "VIBR, 4.5s", 3, "early"), ("VIBR, 5s", "VIBR, 5.5s", 4, "overdue"),
    ("AAD, 3s", "AAD, 2.7s", 6, "early"), ("AAD, 3s", "AAD, 3.3s", 7, "overdue")])
def test_a_delay_that_is_ten_percent_off_fails(cli, old, new, step, remark):
    spec = cli.write("off.yaml", PROTECTION.read_text().replace(old, new))
    finding = cli.simulate(TIMERS, spec).expect(FAIL).json["findings"][0]
    assert (finding["step"], finding["remark"]) == (step, remark)


def test_a_slow_output_is_inconclusive_unless_late_means_fail(cli):
    slow = ["--fault", "open_gate=slow:40ms"]
    finished = cli.simulate(GATE, GATE_LOGIC, *slow).expect(INCONCLUSIVE)
    assert first_finding(finished) == ("late", 3) and "calibrate" in finished.err
    assert finished.json["complete"] and finished.json["steps"]["late"] > 0
    cli.simulate(GATE, GATE_LOGIC, *slow, "--timing", "on_late=fail").expect(FAIL)
    cli.simulate(GATE, GATE_LOGIC, *slow, "--timing", "settle=45ms").expect(PASS)


def test_a_delayed_wrong_change_in_the_last_step_is_seen(cli):
    spec = cli.write("s.yaml", "inputs: [a]\noutputs: [q]\nlogic:\n  q: TON(a, 150ms)\n")
    finished = cli.simulate(cli.write("s.csv", "a,q\n0,0\n1,0\n"), spec).expect(FAIL)
    assert first_finding(finished) == ("unstable", 2)


@pytest.mark.parametrize("flags, verdicts", [([], ["fail", "pass"]),
                                             (["--fail-fast"], ["fail", None])])
def test_a_failure_ends_its_segment_but_not_the_next(cli, flags, verdicts):
    sequence = cli.write("s.csv", f"segment,{GATE_HEADER}\n"
                         "bad,1,0,0,1,0,0\n,1,0,0,0,0,0\ngood,1,0,0,0,0,0\n")
    result = cli.simulate(sequence, GATE_FAULTY, *flags).expect(FAIL).json
    assert [segment["verdict"] for segment in result["segments"]] == verdicts


def test_a_fault_that_repeats_stays_a_failure(cli):
    result = cli.simulate(GATE, GATE_FAULTY, "--retries", 2).expect(FAIL).json
    assert result["segments"][0]["failed"] == 3 and result["findings"][0]["count"] == 3


def test_a_retry_that_passes_does_not_erase_the_finding(cli, gate, server):
    gate.after_write = lambda request: setattr(gate, "ignores_closed", gate.resets == 1)
    finished = cli.run(gate_bench(tcp_device(server.port)), GATE, "--retries", 3)
    assert first_finding(finished.expect(INCONCLUSIVE)) == ("wrong", 16)
    assert "1 failed and 1 passed" in finished.err


@pytest.mark.parametrize("second_row, status", [("0,0,1,0,0,1", INCONCLUSIVE),
                                                ("0,0,0,0,1,0", FAIL)])
def test_failures_that_wander_are_doubted_only_with_multiple_changes(cli, gate, server,
                                                                     second_row, status):
    healthy = gate.set_outputs
    gate.set_outputs = lambda *outputs: healthy(*((1, 1) if gate.steps == gate.resets else outputs))
    sequence = cli.write("s.csv", f"{GATE_HEADER}\n1,0,0,0,0,0\n{second_row}\n0,0,1,1,0,1\n"
                         if status == INCONCLUSIVE else
                         f"{GATE_HEADER}\n1,0,0,0,0,0\n{second_row}\n0,0,1,0,0,1\n")
    finished = cli.run(gate_bench(tcp_device(server.port)), sequence, "--retries", 1)
    assert [finding["step"] for finding in finished.expect(status).json["findings"]] == [2, 3]


def test_the_run_folder_stands_alone_and_is_never_overwritten(cli):
    finished = cli.simulate(GATE, GATE_LOGIC, "-o", "run", "--tag", "firmware=2.1").expect(PASS)
    result = cli.result("run")
    assert finished.json == result and result["tags"] == {"firmware": "2.1"}
    for role, original in [("sequence", GATE), ("spec", GATE_LOGIC)]:
        kept = result["files"][role]
        assert (cli.folder / "run" / kept["copy"]).read_bytes() == original.read_bytes()
        assert kept["sha256"] == hashlib.sha256(original.read_bytes()).hexdigest()
    assert [step["step"] for step in cli.steps("run")] == list(range(1, 36))
    assert "never overwritten" in cli.simulate(GATE, GATE_FAULTY, "-o", "run").expect(USAGE).err
    assert cli.result("run") == result
