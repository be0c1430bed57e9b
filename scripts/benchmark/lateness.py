"""How punctually steps start, beside cyclictest running at the same time."""
import contextlib
import json
import sys
from pathlib import Path
from statistics import median
from typing import Iterator

from harness import Bench, Usage, show

SCRIPT = Path(__file__).with_name("script_bench.py")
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


@contextlib.contextmanager
def load(bench: Bench) -> Iterator[None]:
    """Every processor kept busy, and the run folder's disk written and synced."""
    stress = bench.start("stress-ng", "--quiet", "--cpu", 0, "--hdd", 1, "--hdd-bytes", "64M",
                         "--hdd-opts", "fsync")
    try:
        yield
    finally:
        stress.terminate()
        stress.communicate()


def compare(bench: Bench, title: str, period_us: int, steps: int) -> Usage:
    timing = "" if period_us == 20000 else (
        f"timing: {{period: {period_us}us, settle: {period_us // 2}us, stable_for: 0ms}}\n")
    with bench.simulated_plc(bench.still_spec(), timing) as (config, port):
        reference = bench.start("cyclictest", "-q", "-m", "-p", 49, "-i", period_us, "-l", steps,
                                "-h", HISTOGRAM_US, "--default-system")
        usage = bench.measure(bench.program, "run", bench.still_sequence(steps), "-c", config,
                              "--json")
        theirs = cyclictest_p99(reference.communicate()[0])
        scripted = bench.measure(sys.executable, SCRIPT, port, period_us, steps // 3).out.strip()
    ours = usage.json()["timing"]["lateness_us"]["p99"]
    show(f"{title}: p99, plcbench / cyclictest", f"{ours} / {theirs} us = {ours / theirs:.2f}",
         "1.5", ours <= 1.5 * theirs)
    show("    p99 of a pymodbus script, afterwards", f"{scripted} us")
    show("    overruns", f"{usage.json()['timing']['overruns']} in {steps} steps")
    return usage


def measure(bench: Bench) -> None:
    """Step lateness at 20 ms and at 1 ms, idle and under load"""
    usage = compare(bench, "20 ms, idle", 20000, 3000)
    moved, steps = drift(bench.folder / usage.json()["folder"] / "log.jsonl", 20000)
    share = 100 * usage.cpu_seconds / usage.seconds
    show("    drift, in the longest run on the grid", f"{moved:.2f} ms in {steps} steps", "none",
         abs(moved) < 0.2)
    show("    share of a core", f"{share:.2f}%", "10%", share < 10)
    compare(bench, "1 ms, idle", 1000, 12000)
    with load(bench):
        compare(bench, "20 ms, loaded", 20000, 1500)
        compare(bench, "1 ms, loaded", 1000, 12000)
