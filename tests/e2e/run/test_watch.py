"""The outputs are watched through the whole of a step."""
import pytest

from harness import FAIL, INCONCLUSIVE, PASS
from mock_plc import COUNTER, CYCLE, HEADER, Motor, motor_bench

INTERLOCK = "start AND NOT guard"
# The motor is expected off in the step that presses start with the guard open, and after it.
TABLE = "start,guard,motor,lamp\n0,0,0,0\n1,0,1,0\n0,0,0,0\n0,1,0,1\n1,1,0,1\n0,1,0,1\n"


def starter(cli, motor, name="plc.yaml", lamp="guard"):
    return cli.write(name, {"inputs": ["start", "guard"], "outputs": ["motor", "lamp"],
                            "logic": {"motor": motor, "lamp": lamp}})


def pulse(after, width):
    return f"{INTERLOCK} OR TP(TON(start AND guard, {after}ms), {width}ms)"


def play(cli, motor, *options, table=TABLE):
    return cli.simulate(cli.write("t.csv", table), starter(cli, motor), "-o", "run", *options)


def findings(finished):
    return [(finding["kind"], finding["step"]) for finding in finished.json["findings"]]


@pytest.mark.parametrize("motor", [f"{INTERLOCK} OR TON(start AND guard, 40ms)", pulse(300, 5)])
@pytest.mark.parametrize("watch, status", [("whole", FAIL), ("settled", PASS)])
def test_an_output_that_goes_wrong_after_the_second_read(cli, motor, watch, status):
    finished = play(cli, motor, "--timing", "period=500ms", "--timing", f"watch={watch}")
    assert findings(finished.expect(status)) == ([("unstable", 5)] if status == FAIL else [])
    unobserved = finished.json["timing"]["max_unobserved_us"]
    assert unobserved <= 3000 if watch == "whole" else unobserved >= 490_000
    assert f"at most {unobserved / 1000:.2f} ms" in (cli.folder / "run/report.html").read_text()


def test_a_motor_that_creeps_on_is_seen_over_modbus(cli, mock):
    class Creeps(Motor):
        reads = 0

        def discrete(self, address):
            self.reads = self.reads + (address == 0) if self.is_abused() else 0
            return address == 0 and self.reads > 20 or super().discrete(address)

    finished = cli.run(motor_bench(mock(Creeps).tcp(), timing={"period": "500ms"}),
                       cli.write("s.csv", HEADER + ",0,0,1,0,1,\n,1,0,1,0,1,\n,0,0,1,0,1,\n"))
    assert findings(finished.expect(FAIL)) == [("unstable", 2)]


@pytest.mark.parametrize("scan", ["500us", "1ms", "2ms", "4ms", "5ms", "10ms"])
@pytest.mark.parametrize("hold", ["", "100ms"])
def test_an_output_that_toggles_in_every_scan_fails(cli, scan, hold):
    table = f"start,guard,motor,lamp,hold\n0,1,0,1,{hold}\n1,1,0,1,\n0,1,0,1,\n"
    finished = play(cli, "start AND (NOT guard OR NOT motor)", "--scan", scan, table=table)
    assert findings(finished.expect(FAIL)) == [("unstable", 2)]


def test_pulses_that_go_on_after_a_pause_fail(cli):
    finished = play(cli, f"{pulse(2, 5)} OR TP(TON(start AND guard, 120ms), 5ms)")
    assert findings(finished.expect(FAIL)) == [("unstable", 5)]


def test_a_glitch_is_listed_everywhere_and_passes(cli):
    finished = play(cli, pulse(2, 10)).expect(PASS)
    [glitch] = finished.json["glitches"]
    assert (glitch["step"], glitch["signals"]) == (5, [{"name": "motor", "expected": 0}])
    assert glitch["from_us"] <= 3000 and 13000 <= glitch["until_us"] <= 16000
    for text in (finished.err, (cli.folder / "run/report.html").read_text(),
                 (cli.folder / "run/junit.xml").read_text()):
        assert "motor changed more than once" in text
    assert cli("resume", "run", "--json").json["glitches"] == [glitch]


@pytest.mark.parametrize("table", [TABLE, "start,guard,motor,hold\n0,1,0,\n1,1,0,1s\n"])
def test_a_glitch_fails_on_request(cli, table):
    finished = play(cli, pulse(2, 10), "--timing", "glitches=fail", table=table).expect(FAIL)
    assert finished.json["findings"][0]["kind"] == "glitch" and finished.json["glitches"]


def test_one_clean_change_and_an_unchecked_output_are_no_glitch(cli):
    table = TABLE.replace("1,1,0,1", "1,1,-,1")
    finished = play(cli, pulse(2, 10), "--timing", "glitches=fail", "--delay", "1ms", table=table)
    assert finished.expect(PASS).json["glitches"] == []


def test_a_glitch_does_not_hold_up_a_running_timer(cli):
    spec = starter(cli, "TP(guard, 2ms)", lamp="TON(start, 1s)")
    rows = "".join(f"1,{step % 2},0,0,\n" for step in range(40))
    table = f"start,guard,motor,lamp,hold\n0,0,0,0,\n{rows}1,0,0,0,200ms\n1,0,0,1,200ms\n"
    assert cli.simulate(cli.write("t.csv", table), spec).expect(PASS).json["glitches"]


def test_an_output_that_relapses_while_another_is_late_fails(cli):
    table = "start,guard,motor,lamp\n1,0,1,0\n0,0,0,0\n0,1,0,1\n"
    spec = starter(cli, "start OR TP(TON(guard, 30ms), 5ms)", lamp="TON(guard, 60ms)")
    finished = cli.simulate(cli.write("t.csv", table), spec)
    assert finished.status in (FAIL, INCONCLUSIVE) and findings(finished)[0] == ("unstable", 3)


EARLY = "start,guard,motor,lamp\n0,0,0,0\n1,0,0,0\n1,1,1,1\n"


def test_an_output_that_only_moves_early_is_a_warning(cli):
    finished = play(cli, "TON(start, 100ms)", "--timing", "period=500ms", table=EARLY).expect(PASS)
    [warning] = finished.json["warnings"]
    assert "'motor' moved early" in warning and "step 2" in warning and warning in finished.err


def test_an_output_that_moves_early_and_back_is_unstable(cli):
    motor = "TP(TON(start, 100ms), 50ms) OR guard"
    finished = play(cli, motor, "--timing", "period=500ms", table=EARLY).expect(FAIL)
    assert findings(finished) == [("unstable", 2)]


def test_a_generated_sequence_allows_no_early_move(cli):
    table = "# method: sic, by plcbench 0.1.0\n" + EARLY
    play(cli, "TON(start, 100ms)", "--timing", "period=500ms", table=table).expect(FAIL)


def test_a_settled_watch_reads_each_step_twice(cli, mock):
    plc = mock()
    cli.run(motor_bench(plc.tcp(), timing={"watch": "settled"}), cli.write("s.csv", HEADER + CYCLE),
            "-o", "run").expect(PASS)
    functions = "".join("w" if request[0] == 15 else "r" for request in plc.requests)
    assert "wrr" * 7 + "w" in functions and [s["reads"] for s in cli.steps("run")[:7]] == [2] * 7


def test_outputs_are_watched_while_scans_are_waited_for(cli, mock):
    class Glitches(Motor):
        """While it is abused, it makes a scan only when its outputs are read."""
        count = reads = 0

        def scans(self):
            self.count += not self.is_abused()
            return self.count

        def discrete(self, address):
            if address == 1 or not self.is_abused():
                return super().discrete(address)
            self.count += 1
            self.reads += 1
            return self.reads == 2

    timing = {"period": "0ms", "settle": "0ms", "scans": 4}
    finished = cli.run(motor_bench(mock(Glitches).tcp(), timing=timing, scan_counter=COUNTER),
                       cli.write("s.csv", HEADER + ",0,0,1,0,1,\n,1,0,1,0,1,\n,0,0,1,0,1,\n"))
    assert [glitch["step"] for glitch in finished.expect(PASS).json["glitches"]] == [2]
