"""A daemon under test."""
import json
from pathlib import Path

from harness import PASS, wait_for


class Daemon:
    def __init__(self, cli, bench, *arguments, state="state", **options):
        self.cli = cli
        self.state = cli.folder / state
        self.socket = cli.folder / "socket"
        self.arguments = ["daemon", "-c", cli.write("bench.yaml", bench), "--state", self.state,
                          "--socket", self.socket, *arguments]
        self.options = options
        self.start()

    def start(self):
        readies = self.messages().count("is ready")
        with open(self.cli.folder / "daemon.log", "a") as log:
            self.process = self.cli.start(*self.arguments, stdout=log, stderr=log, **self.options)
        wait_for(lambda: self.messages().count("is ready") > readies or self.process.poll())
        assert self.process.poll() is None, self.messages()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def messages(self):
        path = self.cli.folder / "daemon.log"
        text = path.read_text() if path.exists() else ""
        assert "Sanitizer" not in text and "runtime error" not in text, text
        return text

    def workers(self):
        pid = self.process.pid
        return [int(child) for child in
                Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]

    def __call__(self, *arguments, **options):
        return self.cli(*arguments, "--socket", self.socket, **options)

    def submit(self, *arguments):
        return self("submit", *arguments, "--json").expect(PASS).json["id"]

    def jobs(self):
        return {job["id"]: job for job in self("status", "--json").expect(PASS).json["jobs"]}

    def wait_until_done(self, number):
        return wait_for(lambda: (job := self.jobs()[number])["state"] == "done" and job)

    def history(self, *arguments):
        return self("history", "--json", *arguments).expect(PASS).json["runs"]


def result_of(job):
    return json.loads((Path(job["folder"]) / "result.json").read_text())
