"""The tutorial's commands as they stand in it, and the demonstration."""
import os
import re
import signal
import socket
import subprocess
from pathlib import Path

from harness import PASS, PLCBENCH, ROOT

BLOCKS = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
TYPED, *SHOWN = [text for kind, text in BLOCKS if kind == "text"]
# What the reader does between the commands: types, and waits for a server to say that it is ready.
READER = r"""
set -e
make() { :; }
plcbench() {
    case $1 in
    init) "$PROGRAM" "$@" | sed "s/1502/$PORT/" ;;
    io) "$PROGRAM" "$@" <<<"$TYPED" ;;
    test) "$PROGRAM" "$@" || [[ $? == 1 ]] ;;
    sim | daemon) exec "$PROGRAM" "$@" &>"$HOME/server" ;;
    *) "$PROGRAM" "$@" ;;
    esac
}
ready() {
    until grep -qs 'listening\|is ready' "$HOME/server"; do kill -0 $! && sleep 0.05 || exit; done
    rm "$HOME/server"
}
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return str(listener.getsockname()[1])


def test_following_the_tutorial_gives_what_it_shows(cli):
    port = free_port()
    commands = "".join(text for kind, text in BLOCKS if kind == "sh").replace("1502", port)
    process = cli.start("-c", READER + commands.replace("=$!\n", "=$!; ready\n"), program="bash",
                        cwd=ROOT, start_new_session=True, stderr=subprocess.STDOUT,
                        env={**os.environ, "HOME": str(cli.folder), "PROGRAM": PLCBENCH,
                             "PORT": port, "TYPED": TYPED})
    try:
        out = cli.finish(process).expect(PASS).out
    except BaseException:
        os.killpg(process.pid, signal.SIGKILL)
        raise
    assert "belt=0 valve=1" in out
    for line in "".join(SHOWN).splitlines():
        assert line in out
    page = Path(cli.folder, "filler/night.html").read_text()
    assert "\u2714 PASS" in page and "The full bottle moves on" in page


def test_the_demonstration_shows_what_the_readme_does(cli):
    shown = re.search(r"```console\n.*?\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
    out = cli(PLCBENCH, "run", program=ROOT / "scripts/demo").expect(PASS).out
    assert all(line in out for line in shown.splitlines())
    assert "level &gt; 20" in (cli.folder / "run/report.html").read_text()
