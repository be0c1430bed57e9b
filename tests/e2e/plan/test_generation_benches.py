"""A generated test asks no more of a bench than its reset allows."""
import csv
import random
import re

import pytest

import oracle
from benches import RESET_COIL, bench_for, reset_command
from harness import EXAMPLES, FAIL, PASS, USAGE, public

SIGNAL = {"signal": RESET_COIL}
COMMAND = {"command": ["true"]}


def light(first, *transitions, inputs=("go",)):
    steps = list(dict.fromkeys([first, *(after for _, after, _ in transitions)]))
    return {"inputs": list(inputs), "outputs": ["red", "green"], "grafcet": {
        "steps": steps, "initial": [first],
        "transitions": [{"from": a, "to": b, "when": when} for a, b, when in transitions],
        "actions": [{"step": "Red", "output": "red"}, {"step": "Green", "output": "green"}]}}


FREE_RUNNING = light("Red", ("Red", "Green", "Red.T >= T#3s"), ("Green", "Red", "Green.T >= T#3s"))
ALL_RED_FIRST = light("Red", ("Red", "Wait", "Red.T >= T#1s"), ("Wait", "Green", "go"),
                      ("Green", "Wait", "Green.T >= T#600ms AND NOT go"))
BLINKS_AT_REST = light(
    "Red", ("Red", "Dark", "Red.T >= T#400ms AND NOT go"), ("Red", "Green", "go"),
    ("Dark", "Red", "Dark.T >= T#400ms AND NOT go"), ("Dark", "Green", "go"),
    ("Green", "Red", "NOT go"))
TWO_FROM_POWER_UP = {"inputs": ["a"], "outputs": ["p", "q", "r"], "logic": {
    "p": "TON(TRUE, 1s)", "q": "TON(NOT a, 2s)", "r": "TON(TRUE, 3s) AND a OR NOT a"}}
LIGHTS = {"free-running": FREE_RUNNING, "all-red-first": ALL_RED_FIRST,
          "blinks-at-rest": BLINKS_AT_REST, "parts": TWO_FROM_POWER_UP}


def generate(cli, spec, bench, *options):
    return cli("gen", spec, "-c", cli.write("b.yaml", bench), "-o", "s.csv", "--json", *options)


def read_rows(cli):
    lines = (cli.folder / "s.csv").read_text().splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def cells(row, prefix):
    return [value for key, value in row.items() if key.startswith(prefix)]


def check_nothing_is_timed_from_power_up(cli):
    """Until an input changes, a hold may end only in outputs that stay or go unchecked."""
    rows = read_rows(cli)
    for row, after in zip(rows, rows[1:]):
        if row["segment"]:
            is_from_power_up = True
        is_from_power_up &= not after["segment"] and cells(row, "in:") == cells(after, "in:")
        if is_from_power_up and row.get("hold"):
            assert all(new in (old, "-")
                       for old, new in zip(cells(row, "out:"), cells(after, "out:"))), after
    warnings = cli("check", "s.csv", "-c", "b.yaml", "--json").expect(PASS).json["warnings"]
    assert not [text for text in warnings if re.search("segment .* starts", text)]


def check_passes_at_every_age(cli, spec, summary, ages, *options):
    """In virtual time, an unchecked wait before each segment stands in for the PLC's age."""
    claim = re.search(r"an age at the first step of at most (\d+)(ms|s)", str(summary["header"]))
    oldest = int(claim[1]) * (1 if claim[2] == "ms" else 1000) if claim else 7000
    period = int(re.findall(r"period=(\d+)ms", " ".join(["period=20ms", *options]))[-1])
    rows = read_rows(cli)
    with open(cli.folder / "aged.csv", "w") as file:
        writer = csv.DictWriter(file, list({**rows[0], "hold": ""}))
        writer.writeheader()
        for number in range(ages):
            age = max(oldest - number * oldest // ages, 3 * period)
            for row in rows:
                if row["segment"]:
                    blind = {key: "-" if key.startswith("out:") else row[key] for key in row}
                    writer.writerow({**blind, "segment": f"{row['segment']}-{number}",
                                     "hold": f"{age - period}ms"})
                    writer.writerow({**blind, "segment": "", "hold": ""})
                writer.writerow({**row, "segment": ""})
    cli.simulate("aged.csv", spec, *options).expect(PASS)


@pytest.mark.parametrize("name", LIGHTS)
@pytest.mark.parametrize("reset", [
    SIGNAL, {**SIGNAL, "pulse": "500ms", "boot": "1s"}, COMMAND, {**COMMAND, "timeout": "400ms"},
    {"manual": True}, None], ids=str)
def test_timers_from_power_up_are_never_placed_and_pass_at_any_age(cli, name, reset):
    spec = cli.write("s.yaml", LIGHTS[name])
    for tolerance, scan in [(20, 1), (50, 5), (100, 3), (400, 5)]:
        bench = bench_for(LIGHTS[name], reset, timing={"tolerance": f"{tolerance}ms"})
        finished = generate(cli, spec, bench, "--from-rest", "--scan", f"{scan}ms")
        if name == "free-running" and finished.status == USAGE:
            assert reset in (None, {"manual": True}) or tolerance == 400
            assert "power-up" in finished.err
            continue
        summary = finished.expect(PASS).json
        check_nothing_is_timed_from_power_up(cli)
        check_passes_at_every_age(cli, spec, summary, 7, "--timing", f"tolerance={tolerance}ms",
                                  "--scan", f"{scan}ms")


@pytest.mark.parametrize("reset", [COMMAND, None], ids=str)
def test_random_diagrams_pass_at_any_age(cli, reset):
    timing = {"settle": "35ms", "period": "40ms"}
    for seed in range(100, 140):
        print("seed", seed)
        spec = oracle.random_diagram(random.Random(seed))
        finished = generate(cli, cli.write("s.yaml", spec), bench_for(spec, reset, timing=timing))
        if "no output can change" not in finished.err:
            summary = finished.expect(PASS).json
            check_nothing_is_timed_from_power_up(cli)
            check_passes_at_every_age(cli, "s.yaml", summary, 3, "--timing", "settle=35ms",
                                      "--timing", "period=40ms", "--scan", "5ms")


@pytest.mark.parametrize("reset", [SIGNAL, COMMAND, None], ids=str)
def test_the_public_traffic_light_which_blinks_at_rest(cli, reset):
    spec = public("plcopen/beremiz_traffic_light.xml")
    names = cli("analyze", spec, "--json").json
    bench = bench_for({"inputs": names["input_names"], "outputs": names["output_names"]}, reset,
                      timing={"tolerance": "100ms"})
    summary = generate(cli, spec, bench, "--from-rest").expect(PASS).json
    assert len(summary["tested_timers"]) >= 5 and "never expected" not in str(summary["warnings"])
    check_nothing_is_timed_from_power_up(cli)
    check_passes_at_every_age(cli, spec, summary, 11, "--timing", "tolerance=100ms")


def test_a_light_that_never_stops_limits_the_reset_command_and_says_so(cli):
    spec = cli.write("s.yaml", FREE_RUNNING)
    summary = generate(cli, spec, bench_for(FREE_RUNNING, COMMAND)).expect(PASS).json
    assert "reset.timeout" in summary["warnings"][0]
    assert "assumes: an age at the first step of at most 2150ms" in summary["header"]
    for fault in ("red=stuck-1", "green=stuck-0"):
        cli.simulate("s.csv", spec, "--fault", fault).expect(FAIL)
    bounded = bench_for(FREE_RUNNING, {**COMMAND, "timeout": "1s"})
    assert "holds only if" not in generate(cli, spec, bounded).expect(PASS).err


@pytest.mark.parametrize("name", ["all-red-first", "blinks-at-rest"])
def test_no_quick_command_is_counted_on_where_a_test_can_do_without(cli, name):
    spec = cli.write("s.yaml", LIGHTS[name])
    summary = generate(cli, spec, bench_for(LIGHTS[name], COMMAND), "--from-rest").expect(PASS).json
    assert "assumes: an age at the first step of at most 60150ms" in summary["header"]


@pytest.mark.parametrize("before, after", [(0.6, 0), (0, 0.6)])
def test_in_real_time_the_plc_restarts_at_either_end_of_a_slow_command(cli, before, after):
    delayed = {"inputs": ["a"], "outputs": ["q"], "logic": {"q": "TON(TRUE, 3s)"}}
    spec = cli.write("s.yaml", delayed)
    port = cli.serve(spec)
    bench = bench_for(delayed, reset_command(port, before, after), port,
                      timing={"tolerance": "100ms", "period": "100ms"})
    generate(cli, spec, bench, "--from-rest").expect(PASS)
    cli.run(bench, "s.csv").expect(PASS)


def test_with_no_reset_there_is_one_segment_and_the_header_says_what_that_costs(cli):
    rings = EXAMPLES / "rings.yaml"
    signals = {"inputs": [f"i{i}" for i in range(9)], "outputs": [f"q{i}" for i in range(9)]}
    summary = generate(cli, rings, bench_for(signals, None)).expect(PASS).json
    assert summary["segments"] == 1 and summary["covered"] > 20000
    assert "coverage: untested: whatever needs a second start" in str(summary["header"])
    assert cli("check", "s.csv", "-c", "b.yaml", "--json").expect(PASS).json["warnings"] == []
    error = generate(cli, rings, bench_for(signals, None), "--max-segment", 500).expect(USAGE).err
    assert "drop --max-segment" in error


def test_with_no_reset_the_larger_of_two_dead_ends_is_chosen(cli):
    spec = light("Idle", ("Idle", "Red", "a AND NOT b"), ("Idle", "Green", "b"),
                 ("Green", "Dark", "a"), ("Dark", "Green", "NOT a"), inputs="ab")
    summary = generate(cli, cli.write("s.yaml", spec), bench_for(spec, None)).expect(PASS).json
    assert summary["warnings"] == [
        "these outputs are never expected at 1, so they would pass if stuck at 0: red"]


def test_with_no_reset_a_timer_is_tested_before_a_trip_that_cannot_be_undone(cli):
    spec = {"inputs": ["a", "b"], "outputs": ["q", "trip"],
            "logic": {"trip": "b OR trip", "q": "TON(a AND NOT trip, 1s)"}}
    summary = generate(cli, cli.write("s.yaml", spec), bench_for(spec, None)).expect(PASS).json
    assert (summary["segments"], len(summary["tested_timers"]), summary["warnings"]) == (1, 1, [])


def test_both_phases_of_a_blinker_with_no_inputs_are_seen(cli):
    blinker = light("Red", ("Red", "Green", "Red.T >= T#500ms"),
                    ("Green", "Red", "Green.T >= T#500ms"))
    spec = cli.write("s.yaml", blinker)
    summary = generate(cli, spec, bench_for(blinker, SIGNAL), "--budget", "5s").expect(PASS).json
    check_passes_at_every_age(cli, spec, summary, 7)
    for fault in ("red=stuck-1", "green=stuck-0"):
        cli.simulate("s.csv", spec, "--fault", fault).expect(FAIL)
