"""A night's worth of steps through the daemon, watching for anything that grows."""
import json
import os
import time
from pathlib import Path

from harness import NIGHT_STEPS, Bench, show
from throughput import FREE_RUNNING


def footprint(pid: int) -> tuple[float, int]:
    """Resident megabytes, and open descriptors."""
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20, len(os.listdir(f"/proc/{pid}/fd"))


def compare(name: str, samples: list[tuple[float, int]]) -> None:
    """The median of the second tenth of the run against that of the last."""
    tenth = max(len(samples) // 10, 1)
    early = sorted(samples[tenth:2 * tenth])[tenth // 2]
    late = sorted(samples[-tenth:])[tenth // 2]
    show(f"{name}: memory, late / early", f"{late[0]:.1f} / {early[0]:.1f} MB", "flat",
         late[0] <= 1.05 * early[0])
    show(f"{name}: descriptors, late / early", f"{late[1]} / {early[1]}", "flat",
         late[1] <= early[1])


def measure(bench: Bench) -> None:
    """1.44 million steps through the daemon, at full speed over loopback"""
    sequence = bench.still_sequence(NIGHT_STEPS)
    with bench.simulated_plc(bench.still_spec(), FREE_RUNNING % "0ms") as (config, _):
        daemon = bench.start(bench.program, "daemon", "-c", config, "--state", "state")
        try:
            while not (bench.folder / "state/socket").exists() and daemon.poll() is None:
                time.sleep(0.05)
            client = bench.start(bench.program, "submit", sequence, "--wait", "--json",
                                 "--socket", "state/socket")
            samples: dict[str, list[tuple[float, int]]] = {"daemon": [], "job": []}
            while client.poll() is None:
                children = Path(f"/proc/{daemon.pid}/task/{daemon.pid}/children").read_text()
                try:
                    samples["job"].append(footprint(int(children)))
                    samples["daemon"].append(footprint(daemon.pid))
                except (OSError, ValueError):
                    pass  # the job has not begun, or has just ended
                time.sleep(0.25)
            job = json.loads(client.communicate()[0])
        finally:
            daemon.terminate()
            daemon.communicate()
    result = json.loads((Path(job["folder"]) / "result.json").read_text())
    show("steps, and verdict", f"{result['steps']['run']}, {job['verdict']}", "pass",
         job["verdict"] == "pass")
    for name, taken in samples.items():
        compare(name, taken)
