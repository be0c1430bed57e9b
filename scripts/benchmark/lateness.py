"""How punctually steps start, beside cyclictest running at the same time."""
import json
from pathlib import Path
from statistics import median

from harness import EXAMPLES, Bench, show

STEPS = 3000
HISTOGRAM_US = 100_000


def cyclictest_p99(histogram: str) -> int:
    counts = [tuple(map(int, line.split())) for line in histogram.splitlines()
              if line[:1].isdigit()]
    wanted = 0.99 * sum(count for _, count in counts)
    seen = 0
    for microseconds, count in counts:
        seen += count
        if seen >= wanted:
            return microseconds
    return HISTOGRAM_US


def drift(log: Path, period_us: int) -> tuple[float, int]:
    """How far, in ms, the starts moved over the longest stretch with no overrun; and its steps."""
    stretches: list[list[int]] = [[]]
    for line in map(json.loads, log.read_text().splitlines()):
        if line["event"] == "step":
            stretches[-1].append(line["start_us"] - line["step"] * period_us)
            if line.get("overrun"):
                stretches.append([])
    phases = max(stretches, key=len)
    return (median(phases[-9:]) - median(phases[:9])) / 1000, len(phases)


def measure(bench: Bench) -> None:
    """Step lateness over 3,000 steps of 20 ms"""
    with bench.simulated_plc(EXAMPLES / "gate-logic.yaml", "") as (config, _):
        reference = bench.start("cyclictest", "-q", "-m", "-p", 49, "-i", 20000, "-l", STEPS,
                                "-h", HISTOGRAM_US, "--default-system")
        usage = bench.measure(bench.program, "run", bench.gate_sequence(STEPS), "-c", config,
                              "--json")
        theirs = cyclictest_p99(reference.communicate()[0])
    timing = usage.json()["timing"]
    ours = timing["lateness_us"]["p99"]
    moved, steps = drift(bench.folder / usage.json()["folder"] / "log.jsonl", 20000)
    share = 100 * usage.cpu_seconds / usage.seconds
    show("p99, plcbench / cyclictest", f"{ours} / {theirs} us = {ours / theirs:.2f}", "1.5",
         ours <= 1.5 * theirs)
    show("overruns", str(timing["overruns"]))
    show("drift in the longest stretch with no overrun", f"{moved:.2f} ms in {steps} steps",
         "none", abs(moved) < 0.2)
    show("share of a core", f"{share:.2f}%", "2%", share < 2)
