"""Stepping, pausing and stopping a run, from its terminal or through the daemon."""
import os
import pty
import subprocess
import time
from pathlib import Path

import pytest

from daemon import Daemon, result_of
from harness import (ABORTED, FAIL, GATE, GATE_HEADER, INCONCLUSIVE, PASS, PLCBENCH, STALL_PROOF,
                     gate_bench, long_gate_sequence, tcp_device, wait_for)

ONE_CYCLE = long_gate_sequence(1).splitlines()[1:]
SEGMENTS = "\n".join([f"segment,{GATE_HEADER}",
                      *(f"s{i},{row}" for i in range(5) for row in ONE_CYCLE)])


@pytest.fixture
def bench(server):
    return gate_bench(tcp_device(server.port))


def pauses(cli, run):
    return [line["step"] for line in cli.log(run) if line["event"] == "paused"]


def press(process, keys):
    process.stdin.write(keys)
    process.stdin.flush()


def test_each_key_plays_one_step(cli, gate, bench):
    process = cli.start_run(bench, GATE, "--step", "-o", "run", stdin=subprocess.PIPE)
    press(process, "\n\n\n")
    wait_for(lambda: 4 in pauses(cli, "run"))
    writes = len(gate.writes())
    wait_for(lambda: len(gate.writes()) > writes + 1)
    assert len(cli.steps("run")) == 3
    press(process, "c")
    assert cli.finish(process).expect(PASS).json["steps"]["run"] == 35


def test_stepping_with_no_one_at_the_keys_ends_safely(cli, gate, bench):
    cli.run(bench, GATE, "--step").expect(ABORTED)
    assert gate.is_safe()


def timer_bench(cli, delay):
    spec = cli.write("s.yaml", {"inputs": ["a", "b"], "outputs": ["q"],
                                "logic": {"q": f"TON(a, {delay})"}})
    return {"devices": {"plc": tcp_device(cli.serve(spec))}, "outputs": {"q": {"discrete": 0}},
            "inputs": {"a": {"coil": 0}, "b": {"coil": 1}}}


def test_a_timer_that_expires_while_stepping_fails_nothing(cli):
    bench = timer_bench(cli, "400ms")
    process = cli.start_run(bench, cli.write("t.csv", "a,b,q\n0,0,0\n1,0,0\n1,1,0\n"), "--step",
                            "-o", "run", stdin=subprocess.PIPE)
    press(process, "\n\n")
    wait_for(lambda: 3 in pauses(cli, "run"))
    time.sleep(0.5)  # at least the timer's delay
    press(process, "c")
    result = cli.finish(process).expect(INCONCLUSIVE).json
    assert result["findings"][0]["remark"] == "paused" and "step by step" in str(result["warnings"])


def test_keys_pause_a_terminal_run_and_stop_it_after_its_segment(cli, gate, bench):
    ours, theirs = pty.openpty()
    process = cli.start("-c", "exec <$0 && exec $@", os.ttyname(theirs), PLCBENCH, "run",
                        cli.write("s.csv", SEGMENTS), "-c", cli.write("b.yaml", bench), "--json",
                        "-o", "run", program="bash", start_new_session=True)
    wait_for(lambda: gate.steps > 1)
    os.write(ours, b"p")
    wait_for(lambda: pauses(cli, "run"))
    os.write(ours, b"s")
    result = cli.finish(process).expect(ABORTED).json
    assert result["steps"]["run"] % len(ONE_CYCLE) == 0 and gate.is_safe()
    assert cli("resume", "run", "--json").expect(PASS).json["complete"]
    os.close(ours)
    os.close(theirs)


def test_a_job_is_paused_stopped_resumed_and_reported_by_its_number(cli, gate, bench):
    daemon = Daemon(cli, bench)
    job = daemon.submit(cli.write("s.csv", SEGMENTS))
    daemon("pause", job).expect(PASS)
    run = Path(daemon.state, "jobs", str(job), "run")
    wait_for(lambda: pauses(cli, run))
    wait_for(lambda: "paused" in daemon("status").out)
    daemon("continue", job).expect(PASS)
    wait_for(lambda: gate.steps > 1)
    daemon("cancel", job, "--after-segment").expect(PASS)
    daemon("follow", job).expect(ABORTED)
    assert result_of(daemon.jobs()[job])["steps"]["run"] % len(ONE_CYCLE) == 0
    daemon("resume", job).expect(PASS)
    assert "PASS" in daemon("report", job).expect(PASS).out
    gate.ignores_closed = True
    daemon("submit", "s.csv", "--segment", "s0", "--wait").expect(FAIL)
    assert daemon("diff", job, job + 1, "--json").expect(FAIL).json["new"]
    assert ["only" in run["tags"] for run in daemon.history()] == [True, False]


def test_a_pause_waits_until_the_timer_has_been_judged(cli, gate, bench):
    table = f"{GATE_HEADER},hold\n1,0,0,0,0,0,\n0,0,1,0,0,1,2s\n0,0,1,0,0,1,2s\n0,1,0,0,1,0,\n"
    daemon = Daemon(cli, {**bench, "timing": STALL_PROOF})
    job = daemon.submit(cli.write("s.csv", table))
    wait_for(lambda: gate.inputs()[2])
    daemon("pause", job)
    daemon("follow", job).expect(PASS)
    assert result_of(daemon.jobs()[job])["timing"]["pauses"] == 0


def test_a_never_that_breaks_in_a_pause_fails_the_segment_that_was_played(cli, gate, bench):
    table = cli.write("s.csv", f"segment,{GATE_HEADER}\na,0,0,1,0,0,1\nb,0,0,1,0,0,1\n")
    process = cli.start_run({**bench, "never": ["open_gate AND close_gate"]}, table, "--step",
                            "-o", "run", stdin=subprocess.PIPE)
    press(process, "\n")
    wait_for(lambda: 2 in pauses(cli, "run"))
    gate.scan = lambda: gate.set_outputs(True, True)
    wait_for(lambda: process.poll() is not None)
    segments = cli.finish(process).expect(FAIL).json["segments"]
    assert [each["verdict"] for each in segments] == ["fail", None] and gate.is_safe()


@pytest.mark.parametrize("column, rows", [("within", "1,1,1,2s"), ("hold", "1,1,-,2s\n1,1,1,")])
def test_a_slow_timer_does_not_pass_because_stepping_gave_it_time(cli, column, rows):
    bench = {**timer_bench(cli, "3s"), "timing": STALL_PROOF}
    table = cli.write("t.csv", f"a,b,q,{column}\n0,0,0,\n1,0,0,\n{rows}\n")
    process = cli.start_run(bench, table, "--step", "-o", "run", stdin=subprocess.PIPE)
    press(process, "\n\n")
    wait_for(lambda: 3 in pauses(cli, "run"))
    time.sleep(2)  # at least what the timer is too slow by
    press(process, "c")
    findings = cli.finish(process).expect(INCONCLUSIVE).json["findings"]
    assert (3, "had-longer") in [(each["step"], each["remark"]) for each in findings]
