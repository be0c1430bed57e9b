"""A correct PLC that is too slow for the timing is inconclusive. A faulty one still fails."""
import pytest

from harness import FAIL, GATE, GATE_FAULTY, GATE_LOGIC, INCONCLUSIVE, PASS
from mock_plc import CYCLE, HEADER, Motor, motor_bench

MISSED_PULSE = "arm,go,stop,motor\n0,0,0,0\n1,0,0,0\n0,0,0,0\n0,1,0,1\n0,0,0,0\n"
LATE_FIRST = "arm,go,stop,motor\n0,0,0,0\n1,1,0,1\n1,0,0,0\n0,0,1,0\n0,0,0,0\n0,1,0,0\n"
TIMED = "arm,go,stop,motor,hold\n0,0,0,0,\n0,1,0,0,500ms\n0,1,0,1,500ms\n0,0,0,0,\n"


def play(cli, table, *options, armed="RS(arm, stop)", motor="armed AND go"):
    spec = cli.write("plc.yaml", {"inputs": ["arm", "go", "stop"], "outputs": ["motor"],
                                  "logic": {"armed": armed, "motor": motor}})
    return cli.simulate(cli.write("t.csv", table), spec, "-o", "run", *options)


def assert_too_slow(finished):
    result = finished.expect(INCONCLUSIVE).json
    assert "too-slow" in [finding.get("remark") for finding in result["findings"]]
    assert not any(finding["fails"] for finding in result["findings"])
    assert "calibrate" in finished.err


@pytest.mark.parametrize("table", [MISSED_PULSE, LATE_FIRST])
@pytest.mark.parametrize("options", [[], ["--retries", 2], ["--fail-fast"]])
def test_a_scan_that_misses_a_pulse(cli, table, options):
    assert_too_slow(play(cli, table, "--scan", "50ms", *options))
    assert cli("resume", "run", "--json").expect(INCONCLUSIVE).json == cli.result("run")


def test_the_same_tables_pass_on_a_quick_plc(cli):
    assert "slow-replay" not in str(play(cli, LATE_FIRST).expect(PASS) and cli.log("run"))


def test_an_input_filter_that_swallows_a_pulse(cli):
    assert_too_slow(play(cli, MISSED_PULSE, "--fault", "arm=slow:30ms"))


@pytest.mark.parametrize("scan", [1, 18, 25, 33, 50, 80, 120, 190])
def test_no_scan_fails_a_correct_gate_or_passes_a_faulty_one(cli, scan):
    slow = ["--scan", f"{scan}ms"]
    assert cli.simulate(GATE, GATE_LOGIC, *slow).status in (PASS, INCONCLUSIVE)
    assert cli.simulate(GATE, GATE_FAULTY, *slow).status in (FAIL, INCONCLUSIVE)
    cli.simulate(GATE, GATE_LOGIC, *slow, "--fault", "vehicle=stuck-0").expect(FAIL)


def test_a_fault_behind_a_missed_pulse_is_still_found(cli):
    finished = play(cli, MISSED_PULSE, "--scan", "50ms", motor="SR(armed AND go, FALSE)")
    assert [(finding["step"], finding["fails"])
            for finding in finished.expect(FAIL).json["findings"]] == [(4, False), (5, True)]


def test_slowness_is_no_excuse_where_late_means_fail(cli):
    play(cli, MISSED_PULSE, "--scan", "50ms", "--timing", "on_late=fail").expect(FAIL)


def test_a_timer_that_a_slow_scan_makes_overdue(cli):
    assert_too_slow(play(cli, TIMED, "--scan", "90ms", motor="TON(go, 500ms)"))


@pytest.mark.parametrize("delay, scan", [(580, 1), (900, 90)])
def test_a_timer_that_is_really_late_fails(cli, delay, scan):
    play(cli, TIMED, "--scan", f"{scan}ms", motor=f"TON(go, {delay}ms)").expect(FAIL)


def test_a_fault_that_comes_only_once_stands(cli, mock):
    class Slips(Motor):
        abuses = 0
        was_abused = False

        def scan(self):
            self.abuses += self.is_abused() and not self.was_abused
            self.was_abused = self.is_abused()
            super().scan()
            self.motor |= self.is_abused() and self.abuses == 1

    finished = cli.run(motor_bench(mock(Slips).tcp()), cli.write("s.csv", HEADER + CYCLE))
    assert [finding["step"] for finding in finished.expect(FAIL).json["findings"]] == [7]


def timer_test(cli):
    spec = cli.write("t.yaml", {"inputs": ["a", "b"], "outputs": ["q", "r"],
                                "logic": {"q": "TON(NOT a, 1s)", "r": "RS(q, b)"}})
    cli("gen", spec, "-o", "t.csv").expect(PASS)
    return spec


@pytest.mark.parametrize("scan", [21, 26, 30, 50, 70, 95])
def test_a_scan_that_misses_the_interruption_of_a_timer(cli, scan):
    finished = cli.simulate("t.csv", timer_test(cli), "--scan", f"{scan}ms")
    assert finished.status in (PASS, INCONCLUSIVE)


def test_timers_that_were_planned_for_another_period(cli):
    finished = cli.simulate("t.csv", timer_test(cli), "--timing", "period=90ms")
    assert finished.expect(INCONCLUSIVE).json["findings"][0]["remark"] == "other-period"


def test_a_timer_that_expires_while_a_glitch_prolongs_the_watch(cli):
    spec = cli.write("g.yaml", {"inputs": ["a"], "outputs": ["q", "r"],
                                "logic": {"q": "TON(a, 150ms)", "r": "TP(a, 4ms)"}})
    finished = cli.simulate(cli.write("g.csv", "a,q,r\n0,0,0\n1,0,0\n0,0,0\n"), spec)
    assert finished.expect(INCONCLUSIVE).json["findings"][0]["remark"] == "bench-delayed"
