"""Runs the real program in a scratch folder."""
import hashlib
import json
import os
import subprocess
import time
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[3]
PLCBENCH = os.environ.get("PLCBENCH", str(ROOT / "build/plcbench"))
EXAMPLES = ROOT / "sequences"
GATE = EXAMPLES / "gate-sic35.csv"
GATE_LOGIC = EXAMPLES / "gate-logic.yaml"
GATE_FAULTY = EXAMPLES / "gate-faulty.yaml"
GATE_INPUTS = ["closed", "open", "remote", "vehicle"]
GATE_OUTPUTS = ["close_gate", "open_gate"]
GATE_HEADER = "in:closed,in:open,in:remote,in:vehicle,out:close_gate,out:open_gate"
PASS, FAIL, USAGE, INCONCLUSIVE, ERROR, ABORTED = range(6)
SANITIZED = "PLCBENCH_SANITIZED" in os.environ
PATIENCE = 300
# A timing block for holds of 2 s or more, which a busy machine's stalls would leave unwatched.
STALL_PROOF = {"tolerance": "500ms"}


def repeats(count):
    """The rounds of a property test. A sanitizer is slow, and learns little from the later ones."""
    return range(1 if SANITIZED else count)


def outside(name):
    """A file or a folder that is kept beside the project, and is no part of it."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"the sample {name} is not here")
    return path


def public(name):
    """A third party's file."""
    return outside(f"public/{name}")


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.005)
    return value


def gate_bench(device, **blocks):
    """A bench file's contents, wired as `plcbench sim` serves the gate. None removes a block."""
    bench = {
        "devices": {"plc": device},
        "inputs": {name: {"device": "plc", "coil": i} for i, name in enumerate(GATE_INPUTS)},
        "outputs": {name: {"device": "plc", "discrete": i} for i, name in enumerate(GATE_OUTPUTS)},
        "reset": {"signal": {"device": "plc", "coil": 1000}, "pulse": "5ms", "boot": "5ms"},
        **blocks,
    }
    return {key: value for key, value in bench.items() if value is not None}


def tcp_device(port, **settings):
    # The long time-out keeps a busy test machine from looking like a lost link.
    return {"driver": "modbus-tcp", "host": "127.0.0.1", "port": port, "timeout": "5s", **settings}


class Finished:
    def __init__(self, process, out, err):
        self.status, self.out, self.err = process.returncode, out, err
        assert "Sanitizer" not in err and "runtime error" not in err, err

    @property
    def json(self):
        return json.loads(self.out)

    def expect(self, status):
        assert self.status == status, self.err + self.out[-2000:]
        return self


class Workplace:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        text = contents if isinstance(contents, str) else yaml.safe_dump(contents, sort_keys=False)
        path.write_text(text)
        return path

    def start(self, *arguments, program=PLCBENCH, **options):
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                   "stderr": subprocess.PIPE, "cwd": self.folder, "text": True, **options}
        process = subprocess.Popen([program, *map(str, arguments)], **options)
        self.processes.append(process)
        return process

    def finish(self, process):
        return Finished(process, *(text or "" for text in process.communicate(timeout=PATIENCE)))

    def __call__(self, *arguments, **options):
        return self.finish(self.start(*arguments, **options))

    def start_run(self, bench, sequence=GATE, *arguments, **options):
        return self.start("run", sequence, "-c", self.write("bench.yaml", bench), "--json",
                          *arguments, **options)

    def run(self, *arguments, **options):
        return self.finish(self.start_run(*arguments, **options))

    def simulate(self, sequence, spec, *arguments):
        return self("run", sequence, "--sim", spec, "--json", *arguments)

    def serve(self, spec, *arguments, host="127.0.0.1"):
        """Starts `plcbench sim`, and returns its port."""
        process = self.start("sim", spec, "--listen", f"{host}:0", *arguments)
        line = process.stdout.readline()
        assert line.startswith("listening"), process.stderr.read()
        return int(line.rsplit(":", 1)[1])

    def log(self, run):
        """The whole lines of a run's log so far."""
        path = self.folder / run / "log.jsonl"
        lines = path.read_text().split("\n")[:-1] if path.exists() else []
        return [json.loads(line) for line in lines]

    def steps(self, run):
        return [line for line in self.log(run) if line["event"] == "step"]

    def digest(self, name):
        return hashlib.sha256((self.folder / name).read_bytes()).hexdigest()

    def result(self, run):
        return json.loads((self.folder / run / "result.json").read_text())

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()
            for stream in (process.stdin, process.stdout, process.stderr):
                if stream:
                    stream.close()


def long_gate_sequence(repeats):
    """The gate sequence ends as it starts, so it can be played over and over in one segment."""
    rows = [",".join(row.split(",")[2:8]) for row in GATE.read_text().splitlines()[2:]]
    return "\n".join([GATE_HEADER, rows[0], *rows[1:] * repeats]) + "\n"
