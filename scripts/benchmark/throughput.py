"""How many steps a second the bench manages when it need not wait for a grid."""
import json
import subprocess
from pathlib import Path
from statistics import median

from harness import EXAMPLES, Bench, show

FIXED_STEP_RATE = 50
FREE_RUNNING = "timing: {period: 0ms, settle: 0ms, stable_for: %s}\n"


def steps_per_second(bench: Bench, sequence: Path, config: Path) -> float:
    """From the first step's start to the last one's, so without starting up and resetting."""
    result = bench.measure(bench.program, "run", sequence, "-c", config, "--json").json()
    lines = (bench.folder / result["folder"] / "log.jsonl").read_text().splitlines()
    steps = [json.loads(line) for line in lines[:9] + lines[-9:] if '"event":"step"' in line]
    rate: float = 1e6 * (steps[-1]["step"] - 1) / (steps[-1]["start_us"] - steps[0]["start_us"])
    return rate


def at_real_time() -> list[str]:
    """plcbench's own priority, which decides whether client and server share a processor."""
    command = ["chrt", "--fifo", "49"]
    is_allowed = subprocess.run([*command, "true"], capture_output=True).returncode == 0
    return command if is_allowed else []


def measure_free_running(bench: Bench) -> None:
    """Steps a second with no waiting and a full log, in turns with a bare libmodbus loop"""
    steps, rounds = 30_000, 7
    sequence = bench.still_sequence(steps)
    with bench.simulated_plc(bench.still_spec(), FREE_RUNNING % "0ms") as (config, port):
        pairs = [(steps_per_second(bench, sequence, config),
                  float(bench.measure(*at_real_time(), bench.build / "bare-loop", port, steps).out))
                 for _ in range(rounds)]
    ours, theirs = (median(rates) for rates in zip(*pairs))
    show(f"plcbench / bare loop, medians of {rounds}",
         f"{ours:.0f} / {theirs:.0f} = {ours / theirs:.2f}", "0.8", ours >= 0.8 * theirs)


def measure_scan_counter(bench: Bench) -> None:
    """Steps a second with a scan counter, on a PLC that scans every millisecond"""
    for stable_for in ("2ms", "0ms"):
        extra = FREE_RUNNING % stable_for + "scan_counter: {input_register: 0}\n"
        with bench.simulated_plc(EXAMPLES / "gate-logic.yaml", extra) as (config, _):
            rate = steps_per_second(bench, bench.gate_sequence(3000), config)
        show(f"stable_for: {stable_for}, against a fixed 20 ms step",
             f"{rate:.0f} / {FIXED_STEP_RATE} = {rate / FIXED_STEP_RATE:.1f}", "5",
             rate >= 5 * FIXED_STEP_RATE)
