"""What the measurements share: running programs, and printing figures beside their aims."""
import contextlib
import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "sequences"
NIGHT_STEPS = 1_440_000
Word = str | Path | int


@dataclass
class Usage:
    """What one whole process cost."""
    seconds: float
    cpu_seconds: float
    megabytes: float
    out: str

    def json(self) -> Any:
        return json.loads(self.out)


@dataclass
class Bench:
    build: Path
    folder: Path

    @property
    def program(self) -> Path:
        return self.build / "plcbench"

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def start(self, *words: Word) -> "subprocess.Popen[str]":
        with open(self.folder / "messages", "a") as messages:
            return subprocess.Popen([str(word) for word in words], cwd=self.folder, text=True,
                                    stdout=subprocess.PIPE, stderr=messages)

    def measure(self, *words: Word) -> Usage:
        """Runs a program that must succeed."""
        # GNU time forks from a small process; a child of ours would inherit our peak memory.
        report = self.folder / f"usage-{time.monotonic_ns()}"
        began = time.monotonic()
        process = self.start("/usr/bin/time", "-o", report, "-f", "%U %S %M", *words)
        out, _ = process.communicate()
        seconds = time.monotonic() - began
        if process.returncode != 0:
            raise SystemExit(f"{words} failed:\n{(self.folder / 'messages').read_text()[-2000:]}")
        user, system, kilobytes = map(float, report.read_text().split())
        return Usage(seconds, user + system, kilobytes / 1024, out)

    @contextlib.contextmanager
    def simulated_plc(self, spec: Path, extra: str, *options: Word) -> Iterator[tuple[Path, int]]:
        """Serves a specification on loopback. Gives a bench file, with `extra`, and the port."""
        path = self.folder / f"bench-{time.monotonic_ns()}.yaml"
        server = self.start(self.program, "sim", spec, "--listen", "127.0.0.1:0",
                            "--write-bench", path, *options)
        try:
            assert server.stdout
            port = int(server.stdout.readline().rsplit(":", 1)[1])
            # A real PLC does not compete with the bench for a processor.
            with contextlib.suppress(PermissionError):
                os.sched_setscheduler(server.pid, os.SCHED_FIFO, os.sched_param(48))
            path.write_text(path.read_text().replace(f"port: {port}", f"port: {port}, timeout: 2s")
                            + extra)
            yield path, port
        finally:
            server.terminate()
            server.communicate()

    def still_spec(self) -> Path:
        """A PLC whose output never moves, so that its scan cannot hold a step up."""
        return self.write("still.yaml", "inputs: [a]\noutputs: [q]\nlogic: {q: FALSE}\n")

    def still_sequence(self, steps: int) -> Path:
        return self.write("still.csv", "in:a,out:q\n" + "0,0\n1,0\n" * (steps // 2))

    def gate_sequence(self, steps: int) -> Path:
        """The gate's sequence, which ends as it starts, repeated to any length."""
        header, first, *rows = [",".join(line.split(",")[2:8]) for line in
                                (EXAMPLES / "gate-sic35.csv").read_text().splitlines()[1:]]
        body = [rows[i % len(rows)] for i in range(steps - 1)]
        return self.write(f"gate-{steps}.csv", "\n".join([header, first, *body]) + "\n")


def show(label: str, figure: str, aim: str = "", met: bool = True) -> None:
    verdict = f"   aim: {aim}: {'met' if met else 'MISSED'}" if aim else ""
    print(f"  {label:<44} {figure:>26}{verdict}", flush=True)
