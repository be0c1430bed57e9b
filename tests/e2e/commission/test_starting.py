"""From a blank sheet: init, and check on any file."""
import pytest
import yaml

from harness import EXAMPLES, GATE, GATE_LOGIC, PASS, ROOT, USAGE
from motor import SPEC

LOCATED = """PROGRAM p VAR start AT %IX0.1 : BOOL; motor AT %QX4.2 : BOOL; END_VAR
motor := start; END_PROGRAM"""


def init(cli, name, contents, *flags):
    text = cli("init", cli.write(name, contents), *flags).expect(PASS).out
    cli("check", cli.write("bench.yaml", text)).expect(PASS)
    return yaml.safe_load(text)


def test_a_specification_gives_its_descriptions(cli):
    assert init(cli, "s.yaml", SPEC)["outputs"]["RUN"]["description"] == "Main motor"


def test_a_program_gives_its_addresses(cli):
    bench = init(cli, "p.st", LOCATED, "--driver", "s7")
    assert bench["outputs"]["motor"]["address"].lstrip("%").replace("X", "") == "Q4.2"


def test_an_io_list_gives_its_addresses_and_its_text_stays_text(cli):
    bench = init(cli, "io.csv", "Plant 7\nTag;Type;Address;Comment\nLSH-101;DI;00017;it's: {high}\n"
                                "spare;DI;00018;\nno;DO;10003;# pump\n")
    assert bench["inputs"] == {"LSH-101": {"ref": "00017", "description": "it's: {high}"}}
    assert bench["outputs"] == {"no": {"ref": "10003", "description": "# pump"}}


@pytest.mark.parametrize("bit, driver", [("%Q0.0", "s7"), ("%QX0.0", "modbus-tcp")])
def test_the_addresses_choose_the_driver(cli, bit, driver):
    bench = init(cli, "io.csv", f"Name,Address\nstart,%I0.0\nspeed,%QW2\nmotor,{bit}\n")
    assert bench["devices"]["plc"]["driver"] == driver


def test_a_signal_with_no_direction_is_refused(cli):
    listed = cli.write("io.csv", "Name,Type\npump,BOOL\n")
    assert "io.csv:2" in cli("init", listed).expect(USAGE).err


@pytest.mark.parametrize("path, kind", [
    (GATE, "a sequence"), (GATE_LOGIC, "a specification"),
    (EXAMPLES / "pusher-plant.yaml", "plant"),
    (ROOT / "config/simulated-gate.yaml", "a bench file"),
    (EXAMPLES / "tutorial/filler-io.csv", "an I/O list")])
def test_check_says_what_a_file_is(cli, path, kind):
    assert kind in cli("check", path).expect(PASS).out


def test_only_a_close_word_is_suggested(cli):
    assert "did you mean" not in cli("stop").expect(USAGE).err
    bench = cli.write("b.yaml", (ROOT / "config/simulated-gate.yaml").read_text() + "comment: x\n")
    assert "did you mean" not in cli("check", bench).expect(USAGE).err


def test_a_guessed_code_page_is_warned_of(cli):
    (cli.folder / "io.csv").write_bytes("Name,Type\ndémarrage,DO\n".encode("cp1252"))
    finished = cli("init", "io.csv").expect(PASS)
    assert "démarrage" in finished.out and "Windows-1252" in finished.err


def test_analyze_keeps_its_lists_for_verbose(cli):
    brief = cli("analyze", EXAMPLES / "pumps.yaml").expect(PASS).out
    assert len(brief.splitlines()) < 8 and "cannot be broken: 1 of 1" in brief
    assert "depends on" in cli("analyze", EXAMPLES / "pumps.yaml", "--verbose").expect(PASS).out
