"""Runs the measurements. usage: benchmark BUILD_FOLDER [NAME...]"""
import sys
import tempfile
from pathlib import Path
from typing import Callable

import faults
import generation
import lateness
import night
import noise
import sharing
import soak
import throughput
import verdicts
from harness import Bench

MEASUREMENTS: dict[str, Callable[[Bench], None]] = {
    "lateness": lateness.measure,
    "free-running": throughput.measure_free_running,
    "night": night.measure,
    "numeric-night": night.measure_numeric,
    "scan-counter": throughput.measure_scan_counter,
    "soak": soak.measure,
    "stalls": verdicts.measure_stalls,
    "pulses": verdicts.measure_pulses,
    "noise": noise.measure,
    "racks": sharing.measure,
    "generation": generation.measure_untimed,
    "parts": generation.measure_parts,
    "plants": generation.measure_plants,
    "detection": faults.measure_detection,
    "size": faults.measure_size,
    "suspects": faults.measure_suspects,
    "programs": faults.measure_programs,
}


def main() -> None:
    build, *names = sys.argv[1:]
    for name in names or MEASUREMENTS:
        if name not in MEASUREMENTS:
            sys.exit(f"unknown measurement '{name}'; choose from: {', '.join(MEASUREMENTS)}")
        print(f"\n{name}: {MEASUREMENTS[name].__doc__}", flush=True)
        # Under the build folder, since /tmp may be memory rather than a disk.
        with tempfile.TemporaryDirectory(dir=build) as folder:
            MEASUREMENTS[name](Bench(Path(build).resolve(), Path(folder).resolve()))


main()
