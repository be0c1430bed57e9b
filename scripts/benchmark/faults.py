"""How many faults a test finds, beside random walks of the same rack time, and whom it blames."""
import json
import random
import sys
from collections import Counter
from pathlib import Path
from typing import Any, Iterator

import yaml

import specs
from harness import EXAMPLES, ROOT, Bench, show

sys.path.append(str(ROOT / "tests/e2e/support"))
from controller import (  # noqa: E402
    Controller, Oracle, Restless, Step, latching_controller, read_steps)
from slips import Design, slips  # noqa: E402

MOST_MISSED = {"single slips": 0.2, "pairs of slips": 0.5, "wrong transitions": 1.0}  # per cent
SAMPLE = 600
PAIRS_WITH_ONE_SLIP = 5
EARLY_STEPS = 1500
BLAMED_SAMPLE = 150


def subjects(bench: Bench) -> Iterator[tuple[str, Path, int]]:
    """Each with its group, and its budget in minutes."""
    yield "lock.yaml", EXAMPLES / "lock.yaml", 1
    for seed in range(8):
        text = json.dumps(latching_controller(seed))
        yield "8 seeded controllers", bench.write(f"seeded-{seed}.yaml", text), 1
    yield "pumps.yaml", EXAMPLES / "pumps.yaml", 20


def generate(bench: Bench, spec: Path, minutes: int) -> Any:
    return bench.measure(bench.program, "gen", spec, "--budget", f"{minutes}min", "-o", "test.csv",
                         "--json")


def mutants_of(design: Design, oracle: Oracle) -> Iterator[tuple[str, Controller]]:
    chance = random.Random(1)
    singles = slips(design)
    yield from (("single slips", Controller(each)) for each in singles)
    for first in chance.choices(singles, k=SAMPLE // PAIRS_WITH_ONE_SLIP):
        yield from (("pairs of slips", Controller(each))
                    for each in chance.sample(slips(first), PAIRS_WITH_ONE_SLIP))
    yield from (("wrong transitions", each) for each in oracle.wrong_transitions(chance, SAMPLE))


def count_misses(design: Design, test: list[Step], minutes: int) -> Counter[tuple[str, str]]:
    oracle = Oracle(design)
    walks = oracle.random_walks(random.Random(1), minutes * 60_000)
    if oracle.right.fails(test):
        raise SystemExit("the test fails a correct controller")
    counts: Counter[tuple[str, str]] = Counter()
    for kind, mutant in mutants_of(design, oracle):
        try:
            is_caught_early = mutant.fails(test[:EARLY_STEPS])
            if is_caught_early or oracle.can_tell(mutant):
                counts.update({(kind, "all"): 1, (kind, "walks"): int(not mutant.fails(walks)),
                               (kind, "test"): int(not is_caught_early and not mutant.fails(test))})
        except Restless:
            continue  # what a bench sees of it depends on its scan
    return counts


def measure_detection(bench: Bench) -> None:
    """Observable faults that are missed, by the tests' own oracle: by gen, and by random walks"""
    groups: dict[str, Counter[tuple[str, str]]] = {}
    for group, spec, minutes in subjects(bench):
        generate(bench, spec, minutes)
        groups.setdefault(f"{group}, {minutes} min", Counter()).update(count_misses(
            Design.of(yaml.safe_load(spec.read_text())), read_steps(bench.folder / "test.csv"),
            minutes))
    for group, counts in groups.items():
        print(f"  {group}")
        for kind, most in MOST_MISSED.items():
            show(f"  of {counts[kind, 'all']} {kind}",
                 f"{counts[kind, 'test']}; walks {counts[kind, 'walks']}", f"{most}%",
                 100 * counts[kind, "test"] <= most * counts[kind, "all"])


def rank_of_culprit(bench: Bench, spec: Path, slip: Design) -> int | None:
    """Among the suspects, from 1; or 0 if it is not there. None if the run did not fail."""
    faulty = bench.write("faulty.yaml", json.dumps(slip.as_spec()))
    out, _ = bench.start(bench.program, "run", "test.csv", "--sim", faulty, "--spec", spec,
                         "--json").communicate()
    result = json.loads(out)
    if result.get("verdict") != "fail":
        return None
    blamed = [suspect["name"] in slip.culprits for suspect in result["suspects"]]
    return blamed.index(True) + 1 if True in blamed else 0


def measure_suspects(bench: Bench) -> None:
    """How often the equation with the slip is the first suspect, or one of the first three"""
    groups: dict[str, Counter[int | None]] = {}
    for group, spec, _ in subjects(bench):
        generate(bench, spec, 1)
        singles = slips(Design.of(yaml.safe_load(spec.read_text())))
        count = BLAMED_SAMPLE // (3 if "seeded" in group else 1)
        groups.setdefault(group, Counter()).update(
            rank_of_culprit(bench, spec, slip) for slip in random.Random(1).sample(singles, count))
    groups["all"] = sum(groups.values(), Counter())
    for group, ranks in groups.items():
        failed = ranks.total() - ranks[None]
        for places, aim in ((1, 75), (3, 95)):
            share = 100 * sum(ranks[rank] for rank in range(1, places + 1)) / failed
            show(f"{group}: in the first {places}", f"{share:.1f}% of {failed}",
                 f"{aim}%" if group == "all" else "", share >= aim)


def score_of_walks(bench: Bench, spec: Path, minutes: int) -> int:
    """How many of the modelled faults seeded walks catch."""
    signals = yaml.safe_load(spec.read_text())
    right, chance = Controller(Design.of(signals)), random.Random(1)
    lines = [",".join(["segment", "hold"] + [f"in:{name}" for name in signals["inputs"]]
                      + [f"out:{name}" for name in signals["outputs"]])]
    for walk in range(minutes * 60_000 // 20_100):
        state, inputs = right.power_up, [chance.randint(0, 1) for _ in signals["inputs"]]
        for step in range(1000):
            state = right.settle(state, tuple(inputs))
            lines.append(",".join([f"walk-{walk}" if step == 0 else "", "",
                                   *map(str, inputs), *map(str, right.outputs(state))]))
            state = right.wait(state, tuple(inputs), 20)
            inputs[chance.randrange(len(inputs))] ^= 1
        right.known.clear()
    walks = bench.write("walks.csv", "\n".join(lines) + "\n")
    out, _ = bench.start(bench.program, "check", walks, "--spec", spec, "--score",
                         "--json").communicate()
    return int(json.loads(out)["score"]["caught"])


def measure_size(bench: Bench) -> None:
    """Generating for programs that are too big to enumerate"""
    for name, spec, minutes, seconds in (
            ("conveyor-line.yaml", EXAMPLES / "conveyor-line.yaml", 30, 120),
            ("a 60-input interlocking", bench.write("routes.yaml", specs.interlocking()), 10, 120),
            ("a conveyor of 80 zones", bench.write("long.yaml", specs.conveyor(80)), 30, 600)):
        usage = generate(bench, spec, minutes)
        faults = usage.json()["faults"]
        wanted = faults["total"] - faults["equivalent"]
        show(f"{name}, {minutes} min", f"{usage.seconds:.0f} s, {usage.megabytes:.0f} MB",
             f"{seconds} s, 2 GB", usage.seconds <= seconds and usage.megabytes <= 2048)
        show("  cores in use", f"{usage.cpu_seconds / usage.seconds:.2f}")
        show(f"  caught, of {wanted} not proved equivalent", f"{faults['caught'] / wanted:.2%}",
             "98%" if seconds == 120 else "", faults["caught"] >= 0.98 * wanted)
        if seconds == 120:
            show("  by random walks", f"{score_of_walks(bench, spec, minutes) / wanted:.2%}")


def measure_programs(bench: Bench) -> None:
    """Whether each sample program passes its own test"""
    samples = ROOT.parent / "shared"
    verdicts: Counter[str] = Counter()
    paths = [*samples.glob("cases/programs/*.st"), *samples.glob("public/plcopen/*.xml")]
    for path in sorted(paths):
        out, _ = bench.start(bench.program, "test", path, "--sim", path, "--dialect", "openplc",
                             "--json").communicate()
        verdicts[json.loads(out)["verdict"] or "refused"] += 1
    if not verdicts:
        print("  skipped: the samples are not here")
    for verdict, count in verdicts.items():
        show(verdict, str(count), "" if verdict == "refused" else "all pass", verdict == "pass")
