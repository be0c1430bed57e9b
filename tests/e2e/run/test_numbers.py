"""Numbers through a whole run, on a simulated PLC."""
import random
import re
import subprocess

import pytest

from harness import EXAMPLES, FAIL, INCONCLUSIVE, PASS, USAGE

FAN, FAN_TEST = EXAMPLES / "fan.yaml", EXAMPLES / "fan.csv"


def play(cli, equation, rows, *options, kind="REAL"):
    """The rows have go, x, y and a hold."""
    spec = cli.write("plc.yaml", {"inputs": ["go", {"name": "x", "type": kind}],
                                  "outputs": [{"name": "y", "type": kind}],
                                  "logic": {"y": equation}})
    return cli.simulate(cli.write("t.csv", "\n".join(["go;x;y;hold", *rows])), spec, *options)


def kinds(finished):
    return [(finding["step"], finding["kind"]) for finding in finished.json["findings"]]


@pytest.mark.parametrize("band, inside, outside", [
    ("0.7", [0.7], [0.7001]), ("1161\u00b12", [1159, 1163], [1158.99, 1163.01]),
    ("1161 +/- 0,5", [1161.5], [1161.6]), ("-50+-1%", [-50.5, -49.5], [-50.51, 50]),
    ("-5..-2", [-5, -2], [-1.99, 3]), (">=0.7", [0.7, 1e30], [0.6999]),
    ("<=0.1", [0.1, -1e30], [0.1001]), (">5", [5.001], [5]), ("<5", [4.999], [5])])
def test_each_form_of_a_band(cli, band, inside, outside):
    play(cli, "x", [f"0;{value};{band}" for value in inside]).expect(PASS)
    for value in outside:
        play(cli, "x", [f"0;{value};{band}"]).expect(FAIL)


@pytest.mark.parametrize("equation, status, found", [
    ("SEL(go, 0, 50)", PASS, []),
    ("SEL(go, 0, 50) + SEL(TP(go, 17ms), 0.5, -0.5)", PASS, []),
    ("SEL(TON(go, 40ms), 0, 50)", INCONCLUSIVE, [(2, "late")]),
    ("SEL(go, 0, 52)", FAIL, [(2, "wrong")]),
    ("SEL(go, 0, 50) + SEL(TON(go, 18ms), 0, 2)", FAIL, [(2, "unstable")])])
def test_the_judges_rules_hold_for_bands(cli, equation, status, found):
    finished = play(cli, equation, ["0;0;0+-1", "1;0;50+-1", "0;0;-50..51"])
    assert kinds(finished.expect(status)) == found


def test_a_number_may_move_early_only_into_the_next_band(cli):
    rows = ["0;0;0", "1;0;50+-1", "1;1;100+-1"]
    early = play(cli, "SEL(TON(go, 18ms), SEL(go, 0, 50), 100)", rows).expect(PASS)
    assert "moved early" in early.err
    play(cli, "SEL(x > 0, SEL(TON(go, 18ms), SEL(go, 0, 50), 75), 100)", rows).expect(FAIL)


def test_an_overshoot_before_settling_is_a_glitch(cli):
    equation = "SEL(go, 0, 50) + SEL(TON(go, 4ms) AND TP(go, 10ms), 0, 9)"
    assert len(play(cli, equation, ["0;0;0", "1;0;50+-1"]).expect(PASS).json["glitches"]) == 1
    strict = play(cli, equation, ["0;0;0", "1;0;50+-1"], "--timing", "glitches=fail").expect(FAIL)
    assert "observed 59.0" in strict.err


@pytest.mark.parametrize("between, delay, status", [
    (15, 1000, PASS), (99, 1000, FAIL), (15, 1100, FAIL), (15, 930, FAIL)])
def test_a_timed_change_may_pass_between_its_two_bands(cli, between, delay, status):
    equation = f"SEL(TON(go, {delay}ms), SEL(TON(go, {delay - 20}ms), 10, {between}), 20)"
    play(cli, equation, ["0;0;10+-1", "1;0;10+-1;1s", "1;0;20+-1;200ms"]).expect(status)


def test_bands_that_overlap_need_no_timed_change(cli):
    finished = play(cli, "10", ["0;0;9..11", "1;0;9..11;1s", "1;0;5..15;200ms"]).expect(PASS)
    assert "would pass if stuck at 9" in finished.err


@pytest.mark.parametrize("threshold, status", [(80, PASS), (78, FAIL), (82, FAIL)])
def test_ramps_find_a_threshold(cli, threshold, status):
    rows = ["0;0..79;0;1s", "0;79..81;-;200ms", "0;81..100;1;1s"]
    finished = play(cli, f"SEL(x > {threshold}, 0, 1)", rows, "--timing", "on_late=fail")
    finished.expect(status)


@pytest.mark.parametrize("kind, equation, x, y", [
    ("INT", "x + 1", 32767, -32768), ("UINT", "x - 1", 0, 65535), ("INT", "x / 2", -7, -3),
    ("INT", "x MOD 3", -7, -1), ("INT", "2 + x * 3 - -1", 4, 15),
    ("INT", "SEL(x = 0, 7 / x, 0)", 0, 0),
    ("UDINT", "x * x", 4294967295, 1),
    ("DINT", "x * 16#12345", 305419896, (305419896 * 0x12345 + 2**31) % 2**32 - 2**31),
    ("INT", "REAL_TO_INT(x * 0.5)", 5, 2), ("INT", "TO_INT(x * 0.5)", 7, 4),
    ("REAL", "x + 1", 16777216, 16777216), ("REAL", "ABS(x) + MIN(x, 2) + MAX(x, 2)", -3, 2),
    ("REAL", "SEL(x = 0.7 AND x >= 0.7 AND x <= 0.7 AND NOT x <> 0.7, 0, 1)", 0.7, 1)])
def test_the_simulated_plc_calculates_as_a_plc_does(cli, kind, equation, x, y):
    play(cli, equation, [f"0;{x};{y}"], kind=kind).expect(PASS)


@pytest.mark.parametrize("equation, words", [
    ("x AND go", "a Boolean is needed"), ("go + 1", "a number is needed"), ("go", "a number is"),
    ("x * 0.5", "REAL_TO_INT"), ("SEL(TON(x, 1s), 0, 1)", "a Boolean is needed")])
def test_a_number_is_no_boolean(cli, equation, words):
    assert words in play(cli, equation, ["0;0;0"], kind="INT").expect(USAGE).err


def test_a_two_for_a_boolean_is_still_refused(cli):
    assert "write 0 or 1" in play(cli, "x", ["2;0;0"]).expect(USAGE).err


@pytest.mark.parametrize("cell, status", [(">100", FAIL), ("<100", FAIL), (">=100", PASS),
                                          ("100.0000000001", USAGE), ("100.0000000001+-1", PASS)])
def test_a_signal_of_64_bits_is_judged_as_strictly(cli, cell, status):
    program = cli.write("p.st", "PROGRAM p VAR_INPUT a : LREAL; END_VAR "
                                "VAR_OUTPUT q : LREAL; END_VAR q := a; END_PROGRAM")
    cli.simulate(cli.write("t.csv", f"a,q\n100,{cell}\n"), program).expect(status)


def test_a_misspelt_numeric_column_is_not_ignored(cli):
    sequence = cli.write("t.csv", "run,temperature,sped,running\n0,20,725,0\n")
    assert "names no signal" in cli.simulate(sequence, FAN).expect(USAGE).err


def test_nor_is_one_whose_numbers_have_many_digits(cli):
    sequence = cli.write("t.csv", "run,temperature,rate,running\n0,20,0.333333333333333,0\n")
    assert "names no signal" in cli.simulate(sequence, FAN).expect(USAGE).err


def test_the_example_agrees_with_its_specification_and_has_no_exact_test(cli):
    assert cli("check", FAN_TEST, "--spec", FAN, "--json").expect(PASS).json["wrong_steps"] == 0
    wrong = cli.write("w.csv", FAN_TEST.read_text().replace(",725,", ",726,"))
    assert "expected 726" in cli("check", wrong, "--spec", FAN).expect(FAIL).out
    for command in (["gen", FAN], ["analyze", FAN]):
        assert "the output 'speed' is a number" in cli(*command).expect(USAGE).err


def test_the_served_plc_and_its_bench_file(cli):
    cli.serve(FAN, "--write-bench", "b.yaml", "--fault", "speed=gain:1.01")
    sequence = cli.write("t.csv", "run,temperature,speed,within\n0,20,0,\n1,50,725,2s\n")
    assert "725 \u00b1 0.5 rpm, observed 732.25" in cli(
        "run", sequence, "-c", "b.yaml", "-o", "run").expect(FAIL).out
    cli("shrink", "run", "-o", "short.csv").expect(PASS)
    assert cli("check", "short.csv", "--json").expect(PASS).json["steps"] == 2
    cli.simulate("short.csv", FAN).expect(PASS)


def test_convert_keeps_every_cell_and_stands_alone(cli):
    chance = random.Random(1)

    def number():
        return f"{chance.uniform(1, 9) * 10**chance.randint(-3, 3):.{chance.randint(3, 5)}f}"

    cells = [chance.choice(["{}", "-{}", "{}\u00b13", "{}\u00b12.5%", "-{}..10000", ">={}", "<{}"])
             .format(number().rstrip("0").rstrip(".")) for _ in range(2000)]
    text = "# type of y: float64\nin:a,out:y\n" + "".join(f"0,{cell}\n" for cell in cells)
    converted = cli("convert", cli.write("t.csv", text)).expect(PASS).out
    written = [row.split(",")[3] for row in converted.splitlines()[2:]]
    assert written == [re.sub(r"^(-.*\.\.)", r"'\1", cell) for cell in cells]
    assert cli("convert", cli.write("again.csv", converted)).expect(PASS).out == converted


def test_calibrate_times_a_number_until_it_is_in_its_band(cli):
    advice = cli("calibrate", FAN_TEST, "--sim", FAN, "--delay", "40ms").expect(PASS).out
    assert 50 <= int(re.search(r"settle: (\d+)ms", advice)[1]) <= 60


def test_diff_takes_another_wrong_reading_for_the_same_failure(cli):
    for name, gain in (("a", 1.01), ("b", 1.02)):
        cli.simulate(FAN_TEST, FAN, "--fault", f"speed=gain:{gain}", "-o", name).expect(FAIL)
    compared = cli("diff", "a", "b", "--json").expect(PASS).json
    assert (len(compared["unchanged"]), compared["new"]) == (2, [])


def test_the_reports_draw_numbers(cli):
    cli.simulate(FAN_TEST, FAN, "-o", "run").expect(PASS)
    page = (cli.folder / "run/report.html").read_text()
    assert "speed (rpm)" in page and page.count('class="band"') == 10 and 'class="curve"' in page
    cli("report", "run", "--format", "vcd", "-o", "run.vcd").expect(PASS)
    subprocess.run(["vcd2fst", "run.vcd", "run.fst"], cwd=cli.folder, check=True)
    vcd = subprocess.run(["fst2vcd", "run.fst"], cwd=cli.folder, check=True, text=True,
                         capture_output=True).stdout

    def values(name):
        code = re.search(rf"\$var real 64 (\S+) {name} ", vcd)[1]
        return [float(value) for value in re.findall(rf"^r(\S+) {re.escape(code)}$", vcd, re.M)]

    assert {300, 725, 1160, 580, 1450} <= set(values("speed"))
    assert 724.5 in values("speed_low") and 725.5 in values("speed_high")
    assert len([value for value in values("temperature") if 40 < value < 80]) == 49


def test_the_end_of_a_ramp_is_given_its_settling_time(cli):
    rows = ["0;0..79;0;2s", "0;0;0;", "0;90;1;"]
    slow = "--delay", "90ms", "--timing", "settle=100ms"
    play(cli, "SEL(x > 80, 0, 1)", rows, *slow).expect(PASS)
    finding = play(cli, "SEL(x > 78.5, 0, 1)", rows, *slow).expect(FAIL).json["findings"][0]
    assert finding["step"] == 1 and "at that moment x = 79" in finding["detail"]


@pytest.mark.parametrize("kind, rows, status", [
    ("INT", ["0;1.000;1.000"], USAGE), ("REAL", ["0;1.450;1..2", "0;7,5;7,5"], USAGE),
    ("REAL", ["0;7,5;7,5", "0;2;1..2.500"], USAGE), ("REAL", ["0;1.450;1.45", "0;7.5;7.5"], PASS),
    ("REAL", ["0;0.125;0,125", "0;1000.125;1000.125"], PASS)])
def test_a_dot_that_may_mark_thousands_is_refused(cli, kind, rows, status):
    finished = play(cli, "x", rows, kind=kind).expect(status)
    assert status == PASS or "decimals or thousands" in finished.err


def test_a_value_out_of_range_that_passes_an_open_band_is_warned_of(cli):
    spec = cli.write("plc.yaml", {"inputs": ["go"], "logic": {"y": "SEL(go, 0, 200)"},
                                  "outputs": [{"name": "y", "type": "INT", "range": [0, 100]}]})
    result = cli.simulate(cli.write("t.csv", "go,y\n0,<=5\n1,>=95\n"), spec).expect(PASS).json
    assert ["outside its range of 0 to 100 in 1 step" in each for each in result["warnings"]] == [
        True]


@pytest.mark.parametrize("stay, status", [("5ms", PASS), ("30ms", FAIL)])
def test_a_number_may_pass_through_another_at_a_timed_change(cli, stay, status):
    equation = f"SEL(go, 0, SEL(TON(go, 1s), 20, SEL(TP(TON(go, 1s), {stay}), 10, 99)))"
    play(cli, equation, ["0;0;0;", "1;0;20;1s", "1;0;10;1s"], kind="INT").expect(status)
