"""What goes wrong on the bench's side is never blamed on the PLC, and ends in the safe state."""
import itertools
import os
import random
import resource
import shutil
import signal
import subprocess
import tempfile
import time

import pytest

from harness import (ABORTED, ERROR, GATE, GATE_HEADER, INCONCLUSIVE, PASS, PLCBENCH, gate_bench,
                     long_gate_sequence, tcp_device, wait_for)
from peer import WRITES, once

LONG_HOLD = f"{GATE_HEADER},hold\n0,0,1,0,0,1,10min\n"


def assert_bench_error(finished, words):
    result = finished.expect(ERROR).json
    assert result["findings"] == [] and not result["complete"]
    assert words in result["error"] and words in finished.err
    return result


@pytest.mark.parametrize("function", [2, 15])
@pytest.mark.parametrize("trouble, words", [("drop", "link lost"), ("late", "no reply from unit 1"),
                                            ("exception", "exception reply 2")])
def test_link_trouble_is_an_error_and_ends_safe(cli, gate, server, function, trouble, words):
    actions = {"drop": server.drop_links, "late": lambda: time.sleep(1.2) or True,
               "exception": lambda: False}
    gate.accepts = once(lambda request: gate.steps == 9 and request.function == function,
                        actions[trouble])
    device = tcp_device(server.port, timeout="1s", retries=0)
    result = assert_bench_error(cli.run(gate_bench(device)), words)
    assert result["safe_state"] and gate.is_safe()


def test_a_safe_state_that_cannot_be_applied_is_announced(cli, gate, server):
    gate.accepts = once(lambda request: gate.steps == 9, server.unplug)
    finished = cli.run(gate_bench(tcp_device(server.port)))
    assert not assert_bench_error(finished, "link lost")["safe_state"]
    assert "could NOT be applied" in finished.err


def test_a_conforming_plc_that_is_left_driven_is_no_pass(cli, gate, server):
    gate.accepts = lambda request: not (gate.steps == 34 and request.function in WRITES)
    result = cli.run(gate_bench(tcp_device(server.port))).expect(ERROR).json
    assert result["steps"]["run"] == 35 and not result["safe_state"]


@pytest.mark.parametrize("watch", ["whole", "settled"])
def test_stopping_the_bench_neither_shortens_a_settle_nor_fails_the_plc(cli, gate, server, watch):
    in_reset = []
    gate.after_write = lambda _: gate.memory["coil"][1000] and in_reset.append(len(gate.requests))
    process = cli.start_run(gate_bench(tcp_device(server.port), timing={"watch": watch}),
                            cli.write("long.csv", long_gate_sequence(4)))
    moments = random.Random(1)
    while process.poll() is None:
        time.sleep(moments.uniform(0.005, 0.08))
        process.send_signal(signal.SIGSTOP)
        time.sleep(0.05)
        process.send_signal(signal.SIGCONT)
    timing = cli.finish(process).expect(PASS).json["timing"]
    assert timing["overruns"] > 0 and timing["min_settle_us"] >= 15000
    assert timing["max_unobserved_us"] >= 50000
    if watch == "whole":
        return

    # As the server saw it: the time from each step's write to the read that follows it.
    # After a long stall the bench also feeds the watchdog, with the inputs and then the reset.
    played = list(itertools.dropwhile(lambda request: request.address != 1000,
                                      gate.requests[in_reset[-1]:]))
    settles = [next(read.time for read in played[i:] if read.function == 2) - write.time
               for i, (write, after) in enumerate(zip(played, played[1:-1]))
               if (write.function, write.address) == (15, 0) and after.address != 1000]
    assert len(settles) >= 137 and min(settles[:137]) >= 0.015


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP"])
def test_a_signal_aborts_through_the_safe_state(cli, gate, server, name):
    bench = gate_bench(tcp_device(server.port))
    bench["inputs"]["spare"] = {"coil": 4, "safe": 1}
    bench["inputs"]["inverted"] = {"coil": 5, "invert": True}
    process = cli.start_run(bench, cli.write("s.csv", LONG_HOLD),
                            preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
    wait_for(lambda: gate.opening)
    process.send_signal(getattr(signal, name))
    assert name in cli.finish(process).expect(ABORTED).json["error"]
    assert gate.is_safe() and gate.memory["coil"][4] and gate.memory["coil"][5]


def test_a_signal_during_the_reset_pulse_releases_the_reset(cli, gate, server):
    reset = {"signal": {"coil": 1000}, "pulse": "10min"}
    process = cli.start_run(gate_bench(tcp_device(server.port), reset=reset))
    wait_for(lambda: gate.resets)
    process.terminate()
    cli.finish(process).expect(ABORTED)
    assert gate.is_safe()


def test_a_log_that_cannot_be_written_ends_the_run(cli, gate, server):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))

    finished = cli.run(gate_bench(tcp_device(server.port)),
                       cli.write("long.csv", long_gate_sequence(10)), "-o", "run",
                       preexec_fn=limit_files)
    assert_bench_error(finished, "log.jsonl")
    assert cli.result("run")["verdict"] == "error" and gate.is_safe()


def test_a_second_run_is_turned_away_until_the_first_is_dead(cli, gate, server):
    holder = cli.start_run(gate_bench(tcp_device(server.port)), cli.write("s.csv", LONG_HOLD),
                           "-o", "killed")
    wait_for(lambda: gate.opening)
    other = cli.write("other.yaml", gate_bench(tcp_device(server.port, host="localhost", unit=7)))
    for command in (["run", GATE], ["safe"]):
        assert f"process {holder.pid}" in cli(*command, "-c", other).expect(ERROR).err
    assert gate.inputs()[2]

    holder.kill()
    holder.wait()
    assert cli.result("killed")["verdict"] == "error"
    cli("safe", "-c", "bench.yaml").expect(PASS)
    assert gate.is_safe()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can become another user")
def test_the_lock_holds_between_users_and_real_time_is_optional(cli, gate, server):
    holder = cli.start_run(gate_bench(tcp_device(server.port)), cli.write("s.csv", LONG_HOLD))
    wait_for(lambda: gate.opening)
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        for path in (PLCBENCH, GATE, cli.folder / "bench.yaml"):
            shutil.copy(path, folder)

        def run_as_nobody():
            return cli("run", GATE.name, "-c", "bench.yaml", "--json", program="./plcbench",
                       cwd=folder, user="nobody")

        assert f"process {holder.pid} of user root" in run_as_nobody().expect(ERROR).err
        holder.terminate()
        holder.wait()
        assert not run_as_nobody().expect(PASS).json["timing"]["realtime"]


def test_a_closed_standard_error_does_not_stop_a_run(cli, gate, server):
    process = cli.start_run(gate_bench(tcp_device(server.port), reset=None), GATE, "-o", "run",
                            stdout=subprocess.DEVNULL)
    process.stderr.close()
    assert process.wait() == PASS and gate.is_safe()


def test_a_stall_that_trips_a_watchdog_is_not_blamed_on_the_plc(cli, gate, server):
    def stall():
        time.sleep(1.1)
        gate.ignores_closed = True
        return True

    gate.accepts = once(lambda request: gate.steps == 9, stall)
    finished = cli.run(gate_bench(tcp_device(server.port))).expect(INCONCLUSIVE)
    assert finished.json["findings"][0]["remark"] == "watchdog-starved"


def test_a_write_that_lands_after_the_safe_state_is_overwritten(cli, gate, server):
    def straggle(request):
        if gate.accepts.fired and not any(gate.inputs()) and not landed:
            landed.append(request)
            gate.memory["coil"][2] = 1

    landed = []
    gate.accepts = once(lambda request: gate.steps == 9 and request.function == 15,
                        server.drop_links)
    gate.after_write = straggle
    cli.run(gate_bench(tcp_device(server.port, retries=0))).expect(ERROR)
    assert landed and gate.is_safe()
