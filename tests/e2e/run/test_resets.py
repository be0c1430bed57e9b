"""The three kinds of reset, and having none."""
import os
import subprocess

import pytest

from harness import (ERROR, FAIL, GATE, GATE_HEADER, GATE_LOGIC, INCONCLUSIVE, PASS, USAGE,
                     gate_bench, tcp_device)
from peer import once

# The second segment passes only if the gate has forgotten the first.
TWO_SEGMENTS = f"segment,{GATE_HEADER}\none,0,0,1,0,0,1\ntwo,1,0,0,0,0,0\n"


def test_the_first_inputs_are_in_place_before_each_reset(cli, gate, server):
    seen = []
    restart = gate.restart
    gate.restart = lambda: (seen.append(gate.inputs()), restart())
    cli.run(gate_bench(tcp_device(server.port)), cli.write("s.csv", TWO_SEGMENTS)).expect(PASS)
    assert seen == [[False, False, True, False], [True, False, False, False]]


def test_a_command_runs_beside_the_bench_file_without_a_shell(cli, gate, server):
    flag = cli.folder / "rack" / "$(x); y"

    def restart_if_asked(request):
        if flag.exists():
            flag.unlink()
            gate.restart()
            server.drop_links()
        return True

    gate.accepts = restart_if_asked
    cli.write("rack/reset", '#!/bin/sh\necho noise\ntouch "$1"\n').chmod(0o755)
    bench = gate_bench(tcp_device(server.port), reset={"command": ["./reset", flag.name]})
    finished = cli("run", cli.write("s.csv", TWO_SEGMENTS), "-c", cli.write("rack/b.yaml", bench),
                   "--json")
    assert finished.expect(PASS).json["complete"] and gate.resets == 2


@pytest.mark.parametrize("command, words", [(["false"], "status 1"), (["./none"], "No such file"),
                                            (["sleep", "600"], "did not end within")])
def test_a_command_that_fails_is_a_bench_error(cli, gate, server, command, words):
    bench = gate_bench(tcp_device(server.port), reset={"command": command, "timeout": "2s"})
    assert words in cli.run(bench).expect(ERROR).json["error"]
    assert gate.is_safe()


def test_a_manual_reset_waits_for_the_operator(cli, gate, server):
    process = cli.start_run(gate_bench(tcp_device(server.port), reset={"manual": True}),
                            cli.write("s.csv", TWO_SEGMENTS), stdin=subprocess.PIPE)
    assert "never expected at 1" in process.stderr.readline()
    for name in ("one", "two"):
        assert f"segment '{name}'" in process.stderr.readline()
        gate.restart()
        os.write(process.stdin.fileno(), b"\n")
    cli.finish(process).expect(PASS)


def test_a_manual_reset_with_no_operator_is_an_error(cli, server):
    finished = cli.run(gate_bench(tcp_device(server.port), reset={"manual": True}))
    assert "press Enter" in finished.expect(ERROR).json["error"]


def test_a_plc_that_never_comes_back_is_an_error(cli, gate, server):
    gate.accepts = once(lambda request: gate.resets, server.unplug)
    reset = {"signal": {"coil": 1000}, "timeout": "300ms"}
    finished = cli.run(gate_bench(tcp_device(server.port), reset=reset))
    assert "of the reset" in finished.expect(ERROR).json["error"]


def test_a_mismatch_after_a_reset_that_wipes_the_inputs_is_inconclusive(cli, gate, server):
    restart = gate.restart
    gate.restart = lambda: (gate.memory["coil"].update({0: 0}), restart())
    gate.ignores_closed = True
    finished = cli.run(gate_bench(tcp_device(server.port))).expect(INCONCLUSIVE)
    assert finished.json["findings"][0]["remark"] == "started-elsewhere"
    assert "--from-rest" in finished.err


@pytest.mark.parametrize("first_row, status", [("", INCONCLUSIVE), ("0,0,0,0,1,0\n", FAIL)])
def test_with_no_reset_only_a_sequence_from_rest_can_fail(cli, gate, server, first_row, status):
    gate.ignores_closed = True
    sequence = cli.write("s.csv", f"{GATE_HEADER}\n{first_row}1,0,0,0,0,0\n1,0,0,1,0,0\n")
    finished = cli.run(gate_bench(tcp_device(server.port), reset=None), sequence).expect(status)
    assert "freshly started" in finished.json["assumptions"][0]
    assert ("--from-rest" in finished.err) == (status == INCONCLUSIVE)


def test_with_no_reset_a_second_initialisation_is_refused_untouched(cli, gate, server):
    bench = gate_bench(tcp_device(server.port), reset=None)
    assert "second segment" in cli.run(bench, cli.write("s.csv", TWO_SEGMENTS)).expect(USAGE).err
    assert "a retry" in cli.run(bench, GATE, "--retries", 1).expect(USAGE).err
    assert gate.requests == []


def test_a_reset_request_that_was_lost_is_sent_again(cli, gate, server):
    gate.opening = True
    gate.accepts = once(lambda request: gate.inputs()[0] and request.address == 1000,
                        lambda: not server.drop_links())
    assert cli.run(gate_bench(tcp_device(server.port))).expect(PASS).json["assumptions"] == []
    assert gate.accepts.fired and gate.resets == 1


def test_a_plc_that_restarts_before_it_replies_passes_with_that_on_record(cli, gate, server):
    restart = gate.restart
    gate.restart = lambda: (restart(), server.drop_links())
    result = cli.run(gate_bench(tcp_device(server.port))).expect(PASS).json
    assert "acknowledged" in result["assumptions"][0]


def test_with_a_scan_counter_the_pulse_outlasts_a_slow_scan(cli):
    port = cli.serve(GATE_LOGIC, "--scan", "100ms")
    process = cli.start_run(gate_bench(tcp_device(port), scan_counter={"input_register": 0}),
                            cli.write("s.csv", TWO_SEGMENTS), "-o", "run")
    cli.finish(process).expect(PASS)
    first, second = cli.steps("run")
    assert second["start_us"] - first["start_us"] >= 600_000
