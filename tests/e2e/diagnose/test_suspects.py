"""plcbench test and run --spec: the equation behind each failure, and shrinking with it."""
import signal

import pytest

from benches import RESET_COIL, bench_for
from daemon import Daemon, result_of
from harness import ABORTED, EXAMPLES, FAIL, GATE, GATE_FAULTY, GATE_LOGIC, PASS, USAGE

PUMPS = EXAMPLES / "pumps.yaml"
PRESS = {"inputs": ["left", "right", "guard"], "outputs": ["ram", "lamp"],
         "logic": {"ram": "left AND right AND guard", "lamp": "NOT guard"}}
OVEN = {"inputs": [{"name": "heat", "type": "INT", "range": [0, 300]}, "door", "go"],
        "outputs": ["burner", "horn"],
        "logic": {"running": "RS(go, door)", "burner": "running AND heat < 180",
                  "horn": "TON(heat > 250, 1s)"}}


def changed(cli, spec, right, wrong):
    assert right in spec.read_text()
    return cli.write("faulty.yaml", spec.read_text().replace(right, wrong))


def examine(cli, spec, faulty, *options):
    return cli("test", spec, "--sim", faulty, "-o", "run", "--json", *options)


def shrunk_steps(cli, spec, faulty):
    cli("shrink", "run", "-o", "short.csv").expect(PASS)
    cli.simulate("short.csv", faulty).expect(FAIL)
    return cli.simulate("short.csv", spec).expect(PASS).json["steps"]["run"]


def test_a_missing_contact_is_one_finding_with_its_equation(cli):
    spec = cli.write("pumps.yaml", PUMPS.read_text())
    faulty = changed(cli, spec, "lead2 OR P1_FAULT OR", "lead2 OR")
    finished = examine(cli, spec, faulty).expect(FAIL)
    result = finished.json
    assert "a minute, or as long as the modelled faults need" in finished.err
    assert len(result["findings"]) == 1
    assert [result["suspects"][0][key] for key in ("name", "line", "change")] == [
        "P2_RUN", 12, "behaves as if P1_FAULT were missing"]
    spec.unlink()
    assert cli("resume", "run", "--json").expect(FAIL).json["suspects"] == result["suspects"]
    assert "P1_FAULT were missing" in (cli.folder / "run/junit.xml").read_text()
    for text in (finished.err, (cli.folder / "run/report.html").read_text()):
        assert "behaves as if P1_FAULT were missing" in text and "P1_FAULT = 1" in text
    assert shrunk_steps(cli, PUMPS, faulty) <= 12


def test_a_timed_sequence_is_shrunk_without_its_specification_too(cli):
    cli("gen", PUMPS, "-o", "s.csv").expect(PASS)
    faulty = changed(cli, PUMPS, "lead2 OR P1_FAULT OR", "lead2 OR")
    result = cli.simulate("s.csv", faulty, "-o", "run").expect(FAIL).json
    assert result["steps"]["run"] > result["findings"][0]["step"] + 100
    assert shrunk_steps(cli, PUMPS, faulty) <= 12 * len(result["findings"])


@pytest.mark.parametrize("right, wrong, name, change", [
    ("< 180", "< 181", "burner", "heat <= 180"), ("1s", "500ms", "horn", "500ms"),
    ("RS(", "SR(", "running", "SR")])
def test_numbers_and_timers_are_blamed_and_shrunk(cli, right, wrong, name, change):
    spec = cli.write("oven.yaml", OVEN)
    faulty = changed(cli, spec, right, wrong)
    result = examine(cli, spec, faulty, "--budget", "20s").expect(FAIL).json
    assert len(result["findings"]) == 1
    assert result["suspects"][0]["name"] == name and change in result["suspects"][0]["change"]
    assert shrunk_steps(cli, spec, faulty) <= 6


def test_two_faults_are_two_findings_and_no_single_change_is_claimed(cli):
    spec = cli.write("press.yaml", PRESS)
    faulty = cli.write("f.yaml", {**PRESS, "logic": {"ram": "left AND right",
                                                     "lamp": "NOT guard AND NOT left"}})
    finished = examine(cli, spec, faulty, "--budget", "5s").expect(FAIL)
    assert finished.json["suspects"] == [] and "no single change" in finished.err
    assert {finding["suspects"][0]["name"] for finding in finished.json["findings"]
            if finding["suspects"]} >= {"lamp"}


def test_any_sequence_gets_the_diagnosis_and_a_wrong_table_is_not_blamed_on_the_plc(cli):
    assert cli.simulate(GATE, GATE_FAULTY, "--spec", GATE_LOGIC).expect(FAIL).json["suspects"]
    spec = cli.write("press.yaml", PRESS)
    table = cli.write("t.csv", "left,right,guard,ram\n1,1,1,1\n1,1,0,1\n")
    finished = cli.simulate(table, spec, "--spec", spec).expect(FAIL)
    assert finished.json["suspects"] == [] and "sequence" in finished.json["diagnosis"]
    assert "no Boolean input 'closed'" in cli.simulate(GATE, GATE_LOGIC, "--spec", spec
                                                       ).expect(USAGE).err


def served_press(cli):
    spec = cli.write("press.yaml", PRESS)
    port = cli.serve(changed(cli, spec, " AND guard", ""))
    return spec, bench_for(PRESS, {"signal": RESET_COIL}, port)


def test_over_modbus_and_through_the_daemon(cli):
    spec, bench = served_press(cli)
    direct = cli("test", spec, "-c", cli.write("b.yaml", bench), "--budget", "2s", "--json")
    assert direct.expect(FAIL).json["suspects"][0]["name"] == "ram"
    daemon = Daemon(cli, bench)
    table = cli.write("t.csv", "left,right,guard,ram\n1,1,1,1\n1,1,0,0\n")
    night = cli.write("night.yaml", {"sequences": [
        {"test": "press.yaml", "budget": "2s", "seed": 5},
        {"file": "t.csv", "spec": "press.yaml"}]})
    numbers = [daemon.submit(spec, "--budget", "2s"), daemon.submit(table, "--spec", spec),
               daemon.submit(night)]
    spec.unlink()
    *runs, campaign = (result_of(daemon.wait_until_done(number)) for number in numbers)
    runs += [cli.result(run["folder"]) for run in campaign["runs"]]
    assert [run["suspects"][0]["name"] for run in runs] == ["ram"] * 4


def test_what_does_not_go_together_is_refused(cli):
    spec = cli.write("press.yaml", PRESS)
    lacking = bench_for({**PRESS, "outputs": ["ram"]}, None)
    assert "no output 'lamp'" in cli("test", spec, "-c", cli.write("b.yaml", lacking)
                                     ).expect(USAGE).err
    night = cli.write("night.yaml", {"sequences": [str(GATE)]})
    assert "spec: SPEC" in cli.simulate(night, GATE_LOGIC, "--spec", GATE_LOGIC).expect(USAGE).err
    assert "leave out --spec" in cli("submit", spec, "--test", "--spec", spec).expect(USAGE).err


@pytest.mark.parametrize("name", ["packer.st", "fan.yaml", "gate-ladder.xml"])
def test_the_examples_pass_their_own_tests(cli, name):
    assert examine(cli, EXAMPLES / name, EXAMPLES / name).expect(PASS).json["complete"]


def test_planning_can_be_interrupted(cli):
    line = EXAMPLES / "conveyor-line.yaml"
    process = cli.start("test", line, "--sim", line, "--budget", "30min", "-o", "run")
    assert "planning" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    assert "the test has" not in cli.finish(process).expect(ABORTED).err
    assert not (cli.folder / "run").exists()


@pytest.mark.parametrize("equation, right, wrong, words", [
    ("TON(a AND NOT b, 2s)", " AND NOT b", "", "NOT b were missing"),
    ("TON(a AND b, 2s)", "2s", "2200ms", "the delay were"),
    ("TON(a AND b, 2s)", "2s", "1900ms", "the delay were 1900ms"),
    ("LIMIT(30, level, 90) = level", "90", "89", "89"),
    ("level > 90 AND a", "90", "70", "90 were")])
def test_one_slip_is_one_cause(cli, equation, right, wrong, words):
    spec = cli.write("s.yaml", {"inputs": ["a", "b", {"name": "level", "type": "INT"}],
                                "outputs": ["q"], "logic": {"q": equation}})
    result = examine(cli, spec, changed(cli, spec, right, wrong)).expect(FAIL).json
    assert words in result["suspects"][0]["change"]


def test_a_pulse_that_is_too_long_is_not_taken_for_a_slow_plc(cli):
    spec = cli.write("s.yaml", {"inputs": ["l", "r"], "outputs": ["press", "err"], "logic": {
        "late": "TON(l XOR r, 500ms)", "err": "SR(late, NOT l AND NOT r)",
        "press": "TP(l AND r AND NOT err, 1s) AND l AND r"}})
    result = examine(cli, spec, changed(cli, spec, "1s", "1500ms")).expect(FAIL).json
    assert result["suspects"][0]["name"] == "press"
