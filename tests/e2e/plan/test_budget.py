"""gen --budget, judged by an oracle that shares nothing with it."""
import json
import random
import re

import pytest
import yaml

import oracle
from benches import bench_for
from controller import Controller, Oracle, Restless, latching_controller, read_steps
from harness import EXAMPLES, FAIL, PASS, SANITIZED, USAGE, repeats
from slips import Design, slips
from structured import program

TANK = {"inputs": [{"name": "level", "type": "INT", "range": [0, 100]}, "start", "reset"],
        "outputs": ["pump", "service", "alarm"],
        "logic": {"pump": "RS(start AND level > 80, level <= 20)", "service": "CTU(pump, reset, 3)",
                  "alarm": "TON(level >= 95, 1s)"}}


def generate(cli, spec, budget="1min", *options):
    return cli("gen", spec, "--budget", budget, "-o", "s.csv", "--json", *options).expect(PASS).json


def is_missed(judge, mutant, steps):
    try:
        return not mutant.fails(steps) and judge.can_tell(mutant)
    except Restless:
        return False


@pytest.mark.parametrize("spec", [yaml.safe_load((EXAMPLES / "lock.yaml").read_text()),
                                  latching_controller(1)], ids=["lock", "seeded"])
def test_a_minute_misses_no_slip_and_no_wrong_transition(cli, spec):
    summary = generate(cli, cli.write("s.yaml", spec))
    assert 55 < summary["duration_s"] <= 60
    assert oracle.changes_one_input_at_a_time(oracle.read_segments(cli.folder / "s.csv"))
    design, steps, chance = Design.of(spec), read_steps(cli.folder / "s.csv"), random.Random(1)
    judge = Oracle(design)
    assert not judge.right.fails(steps)
    mutants = [Controller(slip) for slip in chance.sample(slips(design), 300)]
    mutants += judge.wrong_transitions(chance, 100)
    assert not any(is_missed(judge, mutant, steps) for mutant in mutants)
    assert any(is_missed(judge, mutant, steps[:100]) for mutant in mutants)


def added_terms(design):
    """Each contact or branch that could be added to a whole rung, by the words for it."""
    names = design.spec["inputs"] + list(design.spec["logic"])
    for index, (name, tree) in enumerate(design.rungs):
        for joint in ("AND", "OR"):
            for contact in names + [f"NOT {each}" for each in names]:
                term = ("NOT", contact[4:]) if " " in contact else contact
                rungs = list(design.rungs)
                rungs[index] = name, (joint, tree, term)
                yield (f"in {name}, '{joint} {contact}' is added to '{design.spec['logic'][name]}'",
                       Design(design.spec, tuple(rungs)))


@pytest.mark.parametrize("seed", repeats(6))
def test_no_fault_that_can_be_seen_is_called_equivalent(cli, seed):
    chance = random.Random(seed)
    names = ["a", "b", "c", "m", "n"]

    def term():
        return " ".join(map(chance.choice, [names, ["AND NOT", "OR NOT"], names[:3]]))

    spec = {"inputs": names[:3], "outputs": ["q"], "logic": {
        "m": f"RS({term()}, c)", "n": f"SR({term()}, NOT a)", "q": "m AND b OR n AND NOT c"}}
    design = Design.of(spec)
    judge = Oracle(design)
    step = judge.random_walks(chance, 200, 1)[0]
    table = cli.write("t.csv", f"a,b,c,q\n{','.join(map(str, step.inputs + step.outputs))}\n")
    path = cli.write("s.yaml", spec)
    score = cli("check", table, "--spec", path, "--score", "--json").json["score"]
    assert score["equivalent"] > 0
    checked = 0
    for words, mutant in added_terms(design):
        if "in q," not in words and is_missed(judge, Controller(mutant), [step]):
            checked += 1
            assert any(survivor.endswith(words) for survivor in score["survivors"]), words
    assert checked > 5


def test_the_seed_decides_the_file(cli):
    spec = cli.write("s.yaml", {"inputs": list("abc"), "outputs": ["q"],
                                "logic": {"q": "RS(a AND b, c)"}})
    texts = [cli("gen", spec, "--budget", "10s", "--seed", seed).expect(PASS).out
             for seed in (7, 7, 8)]
    assert texts[0] == texts[1]
    assert texts[0].split("step,")[1] != texts[2].split("step,")[1]


def test_thresholds_presets_and_delays_that_are_slightly_off_are_caught(cli):
    spec = cli.write("s.yaml", TANK)
    faults = generate(cli, spec)["faults"]
    assert faults["total"] == sum(
        faults[fate] for fate in ("caught", "equivalent", "need_more_time", "unknown"))
    cli.simulate("s.csv", spec).expect(PASS)
    for right, wrong in [("> 80", "> 81"), ("> 80", ">= 80"), ("<= 20", "< 20"), (">= 95", ">= 94"),
                         (", 3)", ", 2)"), (", 3)", ", 4)"), ("1s", "1.2s"), ("start AND ", "")]:
        assert right in spec.read_text()
        faulty = cli.write("f.yaml", spec.read_text().replace(right, wrong))
        cli.simulate("s.csv", faulty).expect(FAIL)


def test_a_budget_that_is_too_short_says_how_much_is_needed(cli):
    spec = cli.write("s.yaml", {"inputs": ["a", "b"], "outputs": ["p", "q"],
                                "logic": {"p": "a AND b", "q": "TON(a, 2min)"}})
    short = generate(cli, spec, "20s")
    assert short["duration_s"] <= 20 and short["faults"]["need_more_time"] > 0
    assert "need more time" in (cli.folder / "s.csv").read_text()
    enough = generate(cli, spec, f"{short['faults']['needed_s']}s")
    assert enough["faults"]["need_more_time"] == 0
    assert enough["faults"]["caught"] == (short["faults"]["caught"]
                                          + short["faults"]["need_more_time"])


def test_inputs_that_nothing_reads_cost_next_to_nothing(cli):
    spec = cli.write("s.yaml", {"inputs": [f"i{n}" for n in range(256)], "outputs": ["q"],
                                "logic": {"q": "i7"}})
    faults = generate(cli, spec)["faults"]
    assert faults["unknown"] == 0 and faults["needed_s"] <= 30
    faulty = cli.write("f.yaml", spec.read_text().replace("q: i7", "q: i7 AND NOT i200"))
    cli.simulate("s.csv", faulty).expect(FAIL)


@pytest.mark.skipif(SANITIZED, reason="it would take minutes")
def test_a_chain_that_is_too_long_to_enumerate_or_to_meet_by_chance(cli):
    stages = range(1, 26)
    logic = {"m0": "TRUE"} | {f"m{n}": f"RS(m{n - 1} AND RISE(i{n}), stop)" for n in stages}
    spec = cli.write("s.yaml", {"inputs": [f"i{n}" for n in stages] + ["stop"], "outputs": ["q"],
                                "logic": logic | {"q": "m25"}})
    assert "--budget" in cli("gen", spec).expect(USAGE).err
    generate(cli, spec, "3min")
    cli.simulate("s.csv", spec).expect(PASS)
    for right, wrong in [("m12 AND ", ""), ("RISE(i20)", "i20"), ("RISE(i24)", "RISE(i23)")]:
        faulty = cli.write("f.yaml", spec.read_text().replace(right, wrong))
        cli.simulate("s.csv", faulty).expect(FAIL)


def test_the_budget_holds_the_resets_of_the_bench(cli):
    spec = {"inputs": list("abc"), "outputs": ["q"], "logic": {"q": "RS(a AND b, c)"}}
    path = cli.write("s.yaml", spec)
    slow = bench_for(spec, {"signal": {"device": "plc", "coil": 1000}, "boot": "3s"})
    summary = generate(cli, path, "20s", "-c", cli.write("b.yaml", slow))
    assert summary["steps"] * 0.02 + summary["segments"] * 3 <= 20
    no_reset = cli.write("b.yaml", bench_for(spec, None))
    assert generate(cli, path, "20s", "-c", no_reset)["segments"] == 1


def test_steps_that_would_stop_the_plc_are_kept_clear_of(cli):
    text = program("n := 100 / x; q := n > 10;")
    summary = generate(cli, cli.write("p.st", text), "5s")
    assert "would stop the PLC" in json.dumps(summary["warnings"])
    cli.simulate("s.csv", "p.st").expect(PASS)


def test_plain_gen_points_here_and_other_methods_do_not_mix(cli):
    assert re.search("can miss.*--budget", cli("gen", EXAMPLES / "lock.yaml").expect(PASS).out)
    assert "drop --method" in cli("gen", EXAMPLES / "lock.yaml", "--budget", "1min", "--method",
                                  "tour").expect(USAGE).err
    assert "at least 1s" in cli("gen", EXAMPLES / "lock.yaml", "--budget", "0s").expect(USAGE).err


@pytest.mark.parametrize("blinks_while", ["run", "TRUE"])
def test_a_long_delay_is_timed_while_a_lamp_blinks(cli, blinks_while):
    spec = cli.write("s.yaml", {"inputs": ["go", "stop"], "outputs": ["motor", "lamp"], "logic": {
        "run": "RS(go, stop)", "dark": "TON(lit, 500ms)",
        "lit": f"TON({blinks_while} AND NOT dark, 500ms)",
        "lamp": "run AND lit", "motor": "TON(run, 30s)"}})
    cli("gen", spec, "-o", "s.csv").expect(PASS)
    for scan in ("1ms", "3ms"):
        cli.simulate("s.csv", spec, "--scan", scan).expect(PASS)
    for wrong in ("29s", "31s"):
        faulty = cli.write("f.yaml", spec.read_text().replace("30s", wrong))
        cli.simulate("s.csv", faulty).expect(FAIL)
