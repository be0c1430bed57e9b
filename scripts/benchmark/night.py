"""What a night's sequence costs to load and to run, and how that grows."""
import shutil
from pathlib import Path

from harness import NIGHT_STEPS, Bench, Usage, show

WIRES = 16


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
    inputs, outputs = (", ".join(f"{letter}{i}" for i in range(WIRES)) for letter in "aq")
    logic = ", ".join(f"q{i}: a{i}" for i in range(WIRES))
    spec = bench.write("wires.yaml",
                       f"inputs: [{inputs}]\noutputs: [{outputs}]\nlogic: {{{logic}}}")
    load, run = load_and_run(bench, spec, NIGHT_STEPS)
    show("load, best of 3", f"{load:.2f} s", "1 s", load <= 1)
    show("run", f"{run.megabytes:.0f} MB, {run.seconds:.1f} s", "64 MB", run.megabytes <= 64)
    long_load, long_run = load_and_run(bench, spec, 10 * NIGHT_STEPS)
    for name, ratio in [("load time", long_load / load),
                        ("run time", long_run.seconds / run.seconds),
                        ("memory", long_run.megabytes / run.megabytes)]:
        show(f"ten times the steps: {name}", f"{ratio:.1f} times", "12", ratio <= 12)
