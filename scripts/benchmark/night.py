"""What a night's sequence costs to load and to run, and how that grows."""
import random
import shutil
from pathlib import Path

from harness import NIGHT_STEPS, Bench, Usage, show

WIRES = 16
NUMBERS = 8  # in each direction


def write_sequence(bench: Bench, steps: int) -> Path:
    """A Gray code on the inputs, which the outputs follow."""
    rows = []
    for count in range(2**WIRES):
        cells = ",".join(f"{count ^ count >> 1:0{WIRES}b}")
        rows.append(f"{cells},{cells}\n")
    names = [f"in:a{i}" for i in range(WIRES)] + [f"out:q{i}" for i in range(WIRES)]
    path = bench.write("night.csv", ",".join(names) + "\n")
    with path.open("a") as file:
        for done in range(0, steps, len(rows)):
            file.writelines(rows[:steps - done])
    return path


def write_numeric_sequence(bench: Bench) -> Path:
    """The same, and half as many numeric inputs and outputs again, with few values alike."""
    chance = random.Random(1)
    names = [f"in:x{i}" for i in range(NUMBERS)] + [f"out:y{i}" for i in range(NUMBERS)]
    path = bench.write("numeric.csv", "")
    with write_sequence(bench, NIGHT_STEPS).open() as rows, path.open("w") as file:
        file.write(",".join([*names, next(rows)]))
        for row in rows:
            values = [chance.randrange(10**7) / 1000 for _ in range(NUMBERS)]
            bands = [f"{value - 0.5:.3f}..{value + 0.5:.3f}" for value in values]
            file.write(",".join([*map(str, values), *bands, row]))
    return path


def write_spec(bench: Bench, numbers: int) -> Path:
    def declare(boolean: str, numeric: str) -> str:
        return ", ".join([*(f"{boolean}{i}" for i in range(WIRES)),
                          *(f"{{name: {numeric}{i}, type: REAL}}" for i in range(numbers))])

    logic = ", ".join([*(f"q{i}: a{i}" for i in range(WIRES)),
                       *(f"y{i}: x{i}" for i in range(numbers))])
    return bench.write("wires.yaml", f"inputs: [{declare('a', 'x')}]\n"
                       f"outputs: [{declare('q', 'y')}]\nlogic: {{{logic}}}")


def measure_numeric(bench: Bench) -> None:
    """1.44 million steps of 32 Boolean and 16 numeric signals in virtual time"""
    run = bench.measure(bench.program, "run", write_numeric_sequence(bench), "--sim",
                        write_spec(bench, NUMBERS), "-o", "run", "--json")
    shutil.rmtree(bench.folder / "run")
    show("run", f"{run.megabytes:.0f} MB, {run.seconds:.1f} s", "256 MB", run.megabytes <= 256)


def load_and_run(bench: Bench, spec: Path, steps: int) -> tuple[float, Usage]:
    sequence = write_sequence(bench, steps)
    load = min(bench.measure(bench.program, "check", sequence).seconds for _ in range(3))
    run = bench.measure(bench.program, "run", sequence, "--sim", spec, "-o", "run", "--json")
    size = (bench.folder / "run/report.html").stat().st_size
    show(f"{steps} steps: report.html", f"{size / 1024:.0f} kB", "2 MB", size < 2e6)
    shutil.rmtree(bench.folder / "run")
    return load, run


def measure(bench: Bench) -> None:
    """1.44 million steps of 32 signals in virtual time, then ten times that (6 GB of disk)"""
    spec = write_spec(bench, 0)
    load, run = load_and_run(bench, spec, NIGHT_STEPS)
    show("load, best of 3", f"{load:.2f} s", "1 s", load <= 1)
    show("run", f"{run.megabytes:.0f} MB, {run.seconds:.1f} s", "64 MB", run.megabytes <= 64)
    long_load, long_run = load_and_run(bench, spec, 10 * NIGHT_STEPS)
    for name, ratio in [("load time", long_load / load),
                        ("run time", long_run.seconds / run.seconds),
                        ("memory", long_run.megabytes / run.megabytes)]:
        show(f"ten times the steps: {name}", f"{ratio:.1f} times", "12", ratio <= 12)
