"""Which variables of a project are its inputs and outputs."""
import pytest

from harness import FAIL, PASS, USAGE, public
from plcopen import block, pou, project, read, sequence, st, tag, variables, write

LAMP_AND_HORN = st("lamp := a; horn := lamp AND b;")
DRIVER = pou(st("out := on;"), name="Driver", kind="functionBlock", inputs="on", outputs="out")
COIL_INPUT = project(pou(st("q := a AND b;"), inputs="", outputs="",
                         local="a@%IX0.0 b@%QX10.0 q@%QX0.0"))


def plain(body, local, *more, lists=""):
    return project(pou(body, inputs="", outputs="", local=local), *more, more=lists)


def signals(cli, text, *options):
    analysis = cli("analyze", cli.write("p.xml", text), "--json", *options).json
    return (" ".join(sorted(analysis["input_names"])), " ".join(sorted(analysis["output_names"])),
            str(analysis["warnings"]))


def test_a_coil_that_is_only_read_is_an_input(cli):
    rows = cli.write("s.csv", sequence("a b", "q", "00 0", "10 0", "11 1"))
    report = cli("check", rows, "--spec", cli.write("p.xml", COIL_INPUT), "--json").expect(PASS)
    assert "at %Q but only read" in report.json["warnings"][0]


def test_a_sequence_that_has_it_as_an_output_is_refused_until_that_is_asked_for(cli):
    rows = cli.write("s.csv", sequence("a", "b q", "0 00", "1 00"))
    assert "'b' is an output here" in cli.simulate(
        rows, cli.write("p.xml", COIL_INPUT)).expect(USAGE).err
    cli.simulate(rows, "p.xml", "--outputs", "b,q").expect(PASS)


def with_in_out(local, outputs=""):
    return project(pou(LAMP_AND_HORN, outputs=outputs, local=local)).replace(
        "</interface>", variables("inOutVars", "lamp") + "</interface>")


@pytest.mark.parametrize("text", [
    plain(LAMP_AND_HORN, "a@%QX8.0 b@%qx8.1 lamp@%QX0.0 horn@%QX0.1"),
    plain(LAMP_AND_HORN, "a b@%QX8.1 lamp@%Q* horn@%Q*"),
    plain(LAMP_AND_HORN, "a b@%QX8.1 lamp@%QX0.0",
          lists=variables("globalVars", "horn@%QX0.1 other@%QX0.2")),
    plain(LAMP_AND_HORN, "", lists=variables("globalVars", "a@%IX0 b@%QX9 lamp@%QX0 horn@%QX1")),
    project(pou(LAMP_AND_HORN, outputs="lamp horn")),
    project(pou(LAMP_AND_HORN, outputs="lamp", local="horn@%QX0")),
    project(pou(LAMP_AND_HORN, inputs="a b lamp@%QX0", outputs="horn")),
    with_in_out("horn"), with_in_out("", outputs="horn"),
    plain(st("d(on := a); lamp := d.out; horn := lamp AND b;"), "a b lamp horn d:Driver", DRIVER),
    plain(st("d(on := a, out => lamp); horn := lamp AND b;"), "a b lamp horn d:Driver", DRIVER),
    plain(tag("FBD", read(1, "a"), block(2, "Driver", {"on": 1}, "out", instanceName="d"),
              write(3, 2, "lamp"), read(4, "lamp AND b"), write(5, 4, "horn")),
          "a b lamp horn d:Driver", DRIVER),
], ids=lambda _: "xml")
def test_a_lamp_that_another_rung_reads_is_still_an_output(cli, text):
    assert signals(cli, text)[:2] == ("a b", "horn lamp")


def test_a_coil_that_is_only_read_does_not_stop_the_rest_being_inferred(cli):
    assert signals(cli, plain(st("q := a AND b;"), "a b@%QX1 q"))[:2] == ("a b", "q")


def test_a_coil_that_nothing_uses_is_still_checked(cli):
    assert signals(cli, plain(st("q := a;"), "a@%IX0 q@%QX0 spare@%QX1"))[1] == "q spare"


def test_a_plain_variable_among_located_ones_is_said_to_be_unchecked(cli):
    text = plain(LAMP_AND_HORN, "a@%IX0 b@%IX1 lamp horn@%QX0")
    _, outputs, warnings = signals(cli, text)
    assert outputs == "horn" and "not checked: lamp" in warnings
    assert signals(cli, text, "--outputs", "horn")[2] == "[]"


def test_the_green_lamp_of_the_public_magazine_is_checked(cli):
    spec = public("plcopen/codesys_ppu_scenario0.xml")
    rows = cli.write("s.csv", sequence("Sensor_StartButtonMagazin", "Actuator_MagazinGreenLamp",
                                       "0 0"))
    cli.simulate(rows, spec).expect(PASS)
    cli.simulate(rows, spec, "--fault", "Actuator_MagazinGreenLamp=stuck-1").expect(FAIL)
