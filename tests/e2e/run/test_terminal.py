"""What a technician types and sees."""
import os
import pty

import pytest

from harness import (ERROR, FAIL, GATE, GATE_FAULTY, GATE_HEADER, GATE_LOGIC, PASS, USAGE,
                     gate_bench, tcp_device)


def commands(cli):
    listing = cli("--help").expect(PASS).out.split("Commands:\n")[1].split("\n\n")[0]
    return [line.split()[0] for line in listing.splitlines()]


def test_every_command_has_help_and_refuses_unknown_options(cli):
    assert {"run", "check", "convert", "sim", "safe"} <= set(commands(cli))
    for command in commands(cli):
        assert f"plcbench {command}" in cli(command, "--help").expect(PASS).out
        assert "--bogus" in cli(command, "--bogus").expect(USAGE).err
    assert cli("--version").expect(PASS).out.startswith("plcbench ")
    assert "did you mean 'check'" in cli("chekc").expect(USAGE).err


def test_a_bad_file_touches_no_device_and_leaves_no_folder(cli, gate, server):
    sequence = cli.write("s.csv", f"{GATE_HEADER}\n0,0,0,0,1,0\n0,0,2,0,1,0\n")
    finished = cli.run(gate_bench(tcp_device(server.port)), sequence).expect(USAGE)
    assert "s.csv:3:5" in finished.err and "s.csv:3:5" in finished.json["error"]
    assert gate.requests == [] and not (cli.folder / "results").exists()


def test_check_summarises_without_touching_the_device(cli, gate, server):
    bench = cli.write("b.yaml", gate_bench(tcp_device(server.port)))
    summary = cli("check", GATE, "-c", bench, "--json").expect(PASS).json
    assert (summary["steps"], summary["segments"], summary["multiple_changes"]) == (35, 1, 0)
    assert gate.requests == []


def test_convert_leaves_a_canonical_file_as_it_is(cli):
    with open(GATE) as piped:
        assert cli("convert", "-", stdin=piped).expect(PASS).out == GATE.read_text()
    with open("/dev/full", "w") as full:
        assert "standard output" in cli("convert", GATE, stdout=full).expect(ERROR).err


def test_a_failure_is_shown_with_its_context(cli):
    out = cli("run", GATE, "--sim", GATE_FAULTY).expect(FAIL).out
    assert "step 16 (line 18" in out and "inputs changed: open 1 -> 0" in out
    assert "open_gate: expected 0, observed 1" in out and "\033" not in out
    assert [line.split()[0] for line in out.splitlines() if "|" in line] == [
        "step", "12", "13", "14", "15", "16"]


def test_a_note_cannot_control_the_terminal(cli):
    sequence = cli.write("s.csv", f"{GATE_HEADER},note\n0,0,0,0,0,0,\033[2Jhello\n")
    assert "\\x1b[2Jhello" in cli("run", sequence, "--sim", GATE_LOGIC).expect(FAIL).out


@pytest.mark.parametrize("no_colour", ["", "1"])
def test_a_terminal_gets_a_bar_and_colour_unless_refused(cli, server, no_colour):
    ours, theirs = pty.openpty()
    process = cli.start("run", GATE, "-c", cli.write("b.yaml", gate_bench(tcp_device(server.port))),
                        stdout=theirs, stderr=theirs,
                        env={**os.environ, "TERM": "xterm", "NO_COLOR": no_colour})
    screen = b""
    while b"record:" not in screen:
        screen += os.read(ours, 4096)
    assert process.wait() == PASS
    os.close(ours)
    os.close(theirs)
    assert b"[#" in screen and b" left" in screen
    assert (b"\033[32mPASS" in screen) == (not no_colour)


def test_gen_keeps_a_copy_of_what_a_person_wrote(cli):
    table = cli.write("t.csv", "a week's work")
    assert "t.csv.bak" in cli("gen", GATE_LOGIC, "-o", table).expect(PASS).err
    table.write_text(edited := table.read_text() + "# checked\n")
    cli("gen", GATE_LOGIC, "-o", table).expect(PASS)
    assert sorted(path.read_text() for path in cli.folder.glob("*.bak*")) == sorted(
        ["a week's work", edited])
