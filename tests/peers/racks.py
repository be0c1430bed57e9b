"""Simulated racks on loopback, each with a PLC, a daemon and an sshd of its own."""
import getpass
import os
import socket
import subprocess
import time
from pathlib import Path
from typing import Callable

ROOT = Path(__file__).resolve().parents[2]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def descendants(pid: int) -> list[int]:
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return []
    return [each for child in map(int, children) for each in (child, *descendants(child))]


class Rack:
    def __init__(self, site: "Site", name: str, spec: Path, extra: str) -> None:
        self.name, self.folder, self.port = name, site.folder / name, free_port()
        self.folder.mkdir()
        self.log = self.folder / "log"
        self.processes: list["subprocess.Popen[bytes]"] = []
        bench = self.folder / "bench.yaml"
        self.plc = self.start("listening", site.program, "sim", spec, "--listen", "127.0.0.1:0",
                              "--write-bench", bench)
        bench.write_text(bench.read_text().replace("port:", "timeout: 2s, port:") + extra)
        self.start("is ready", site.program, "daemon", "-c", bench, "--resumes", "0",
                   "--state", self.folder / "state", "--socket", self.folder / "socket")
        settings = [f"ListenAddress=127.0.0.1:{self.port}", f"HostKey={site.key}", "PidFile=none",
                    f"AuthorizedKeysFile={site.key}.pub", "StrictModes=no", "UsePAM=no",
                    "AuthenticationMethods=publickey", f"SetEnv=HOME={self.folder}"]
        self.start("listening on 127.0.0.1 port", site.sshd, "-D", "-e", "-f", "/dev/null",
                   *(f"-o{setting}" for setting in settings))

    def start(self, sign: str, *words: str | Path) -> "subprocess.Popen[bytes]":
        with self.log.open("a") as log:
            process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self.processes.append(process)
        self.wait_for(lambda: sign in self.log.read_text() or process.poll() is not None)
        assert process.poll() is None, self.log.read_text()
        return process

    def wait_for(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, self.log.read_text()
            time.sleep(0.01)

    def wait_until_it_plays(self) -> None:
        self.wait_for(lambda: any('"step"' in log.read_text()
                                  for log in self.folder.glob("state/jobs/*/run/0*/log.jsonl")))

    def kill(self) -> None:
        """As a power cut does: nothing gets to say goodbye."""
        running = [process.pid for process in self.processes if process.poll() is None]
        for pid in [each for pid in running for each in (pid, *descendants(pid))]:
            try:
                os.kill(pid, 9)
            except ProcessLookupError:
                pass
        for process in self.processes:
            process.wait()


class Site:
    def __init__(self, folder: Path, program: Path, peers: Path) -> None:
        self.folder, self.program, self.sshd = folder, program, peers / "ssh/usr/sbin/sshd"
        self.key = folder / "key"
        self.racks: list[Rack] = []
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", self.key], check=True)
        if os.geteuid() == 0:
            Path("/run/sshd").mkdir(mode=0o755, exist_ok=True)

    def add(self, spec: Path, extra: str = "") -> Rack:
        self.racks.append(Rack(self, f"rack-{len(self.racks) + 1}", spec, extra))
        return self.racks[-1]

    def command(self, racks: list[Rack]) -> list[str]:
        """The start of a command line that shares work among these racks."""
        config, known = self.folder / "ssh_config", self.folder / "known_hosts"
        known.write_text("racks " + Path(f"{self.key}.pub").read_text())
        config.write_text("".join(f"Host {rack.name}\nPort {rack.port}\n" for rack in racks)
                          + f"Host *\nHostName 127.0.0.1\nUser {getpass.getuser()}\n"
                          f"IdentityFile {self.key}\nIdentitiesOnly yes\nHostKeyAlias racks\n"
                          f"UserKnownHostsFile {known}\n")
        return ["env", f"PLCBENCH={self.program}", str(ROOT / "scripts/plcbench-racks"),
                "-F", str(config), *(f"-r{rack.name}={rack.folder}/socket" for rack in racks)]

    def close(self) -> None:
        for rack in self.racks:
            rack.kill()
