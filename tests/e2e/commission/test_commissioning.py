"""io and calibrate."""
import itertools

import pytest
import yaml

from harness import (ERROR, EXAMPLES, GATE, GATE_FAULTY, GATE_LOGIC, INCONCLUSIVE, PASS, USAGE,
                     gate_bench, tcp_device, wait_for)


@pytest.fixture
def io(cli, server):
    return "io", "-c", cli.write("b.yaml", gate_bench(tcp_device(server.port)))


def test_list_shows_wire_addresses_and_touches_nothing(cli, gate, io):
    assert "remote      plc: coil 2 (ref 00003), safe 0" in cli(*io, "list").expect(PASS).out
    assert gate.requests == []


def test_get_reads_before_it_makes_safe(cli, gate, io):
    gate.memory["coil"][2] = 1
    gate.scan()
    assert cli(*io, "get", "Remote", "open_gate").expect(PASS).out == "remote=1\nopen_gate=1\n"
    assert gate.is_safe()


def test_set_shows_the_outputs_and_ends_safe(cli, gate, io):
    assert "close_gate=0 open_gate=1" in cli(*io, "set", "remote=on").expect(PASS).out
    assert gate.is_safe()


@pytest.mark.parametrize("words", [["set", "open_gate=1"], ["set", "remote"], ["get", "nope"],
                                   ["dance"], ["watch", "--for", "5"]])
def test_a_bad_order_touches_nothing(cli, gate, io, words):
    cli(*io, *words).expect(USAGE)
    assert gate.requests == []


def test_watch_prints_changes_and_holds_the_lock(cli, gate, io):
    process = cli.start(*io, "watch")
    assert "close_gate=1 open_gate=0" in process.stdout.readline()
    assert "in use" in cli(*io, "get").expect(ERROR).err
    gate.opening = True
    wait_for(lambda: "open_gate=1" in process.stdout.readline())
    process.terminate()
    cli.finish(process).expect(PASS)


def test_walk_raises_one_input_at_a_time(cli, gate, io):
    seen = []
    gate.after_write = lambda request: seen.append(tuple(gate.inputs()))
    assert "vehicle=1  (plc: coil 3" in cli(*io, "walk", "--for", "10ms").expect(PASS).out
    assert [inputs.index(True) for inputs in dict.fromkeys(seen) if any(inputs)] == [0, 1, 2, 3]
    assert max(map(sum, seen)) == 1 and gate.is_safe()


def response_times(advice, output):
    [row] = [line.split() for line in advice.splitlines() if line.startswith(f"# {output} ")]
    return [float(cell) for cell in row[3:]]


def test_calibrate_recovers_an_output_delay(cli):
    advice = cli("calibrate", GATE, "--sim", GATE_LOGIC, "--delay", "31ms",
                 "--fault", "open_gate=slow:100ms").expect(PASS).out
    assert all(31 <= time <= 32.5 for time in response_times(advice, "close_gate"))
    assert all(131 <= time <= 132.5 for time in response_times(advice, "open_gate"))


def test_the_advice_makes_a_slow_plc_pass_over_modbus(cli):
    bench = gate_bench(tcp_device(cli.serve(GATE_LOGIC, "--delay", "31ms")))
    advice = cli("calibrate", GATE, "-c", cli.write("b.yaml", bench)).expect(PASS).out
    assert cli.run({**bench, **yaml.safe_load(advice)}).expect(PASS).json["steps"]["late"] == 0


def test_calibrate_keeps_to_the_holds_of_a_timed_sequence(cli):
    advice = cli("calibrate", EXAMPLES / "protection-timers.csv", "--sim",
                 EXAMPLES / "protection.yaml").expect(INCONCLUSIVE)
    assert "no output changed" in advice.err


def test_calibrate_gives_no_advice_for_a_wrong_plc(cli):
    finished = cli("calibrate", GATE, "--sim", GATE_FAULTY).expect(INCONCLUSIVE)
    assert "step 16" in finished.err and finished.out == ""


def test_the_panel_keeps_the_inputs_between_orders(cli, gate, io):
    seen = []
    gate.after_write = lambda request: seen.append(tuple(gate.inputs()))
    with open(cli.write("typed", "remote\nnope closed\n4\nreset\nremote=0\n")) as typed:
        finished = cli(*io, "panel", stdin=typed).expect(PASS)
    assert "open_gate=1" in finished.out and "'nope' is no input" in finished.err
    assert [inputs for inputs, _ in itertools.groupby(seen)] == [
        (0, 0, 0, 0), (0, 0, 1, 0), (0, 0, 1, 1), (0, 0, 0, 1), (0, 0, 0, 0)]
    assert gate.resets == 1
