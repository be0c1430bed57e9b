"""Real exports. The expectations were worked out from the diagrams, not from the reader."""
import pytest

import oracle
from harness import FAIL, PASS, USAGE, public
from plcopen import sequence


def sample(name):
    return public(f"plcopen/{name}.xml")


@pytest.mark.parametrize("name, flags", [
    ("beremiz_traffic_light", []), ("plcrex_air_condition_control", []),
    ("plcrex_bending_machine_control", []), ("plcrex_cylinder_control_system", []),
    ("desai_xor_xnor", []), ("codesys_fms_sfc", []),
    ("twincat_ld_evolution4", ["--inputs", "A,B,C"]),
    ("codesys_ppu_scenario0", ["--pou", "Magazin"]), ("matiec_sfc_test", []),
    ("uiuc_ft_con02", [])])
def test_each_export_gives_a_sequence_that_passes_and_can_fail(cli, name, flags):
    cli("gen", sample(name), *flags, "-o", "s.csv").expect(PASS)
    output = cli.simulate("s.csv", sample(name), *flags).expect(PASS).json["outputs"][0]
    cli.simulate("s.csv", sample(name), *flags, "--fault", f"{output}=inverted").expect(FAIL)


@pytest.mark.parametrize("name", ["twincat_ld_evolution4", "twincat_sfc_evolution6"])
def test_an_export_whose_inferred_outputs_never_change_is_refused(cli, name):
    message = cli("gen", sample(name)).expect(USAGE).err
    assert "no output can change" in message and "--inputs and --outputs" in message


def test_a_counter_in_instruction_list_is_refused_and_the_others_count(cli):
    project = sample("beremiz_first_steps")
    message = cli("gen", project, "-o", "s.csv").expect(USAGE).err
    assert ".xml:942: <IL> is not supported" in message and "POU 'CounterIL'" in message
    rows = cli.write("s.csv", "in:Reset,out:Out\n1,17\n0,>17\n1,17\n")
    for language in ("ST", "FBD", "LD", "SFC"):
        cli.simulate(rows, project, "--pou", f"Counter{language}").expect(PASS)


def xor_xnor(memory, a, b, c, d):
    return a != b, c == d


def air_condition(memory, *inputs):
    memory["on"] = (memory.get("on") or any(inputs[:4])) and all(inputs[4:])
    return memory["on"], not inputs[8]


def cylinders(memory, a1, a0, start, b1, c0, c1, b0):
    first = memory["first"] = (memory.get("first") or a0 and start) and not b1
    second = memory["second"] = (memory.get("second") or b1) and not c1
    return a1 and first, first, c0 and not first and not second, second and b0


def execute_box(memory, a, b, c):
    return (a and c,)


@pytest.mark.parametrize("name, flags, diagram", [
    ("desai_xor_xnor", [], xor_xnor), ("plcrex_air_condition_control", [], air_condition),
    ("plcrex_cylinder_control_system", [], cylinders),
    ("twincat_ld_evolution4", ["--inputs", "A,B,C"], execute_box)])
def test_generated_expectations_agree_with_the_diagram(cli, name, flags, diagram):
    cli("gen", sample(name), *flags, "--method", "tour", "-o", "s.csv").expect(PASS)
    segments = oracle.read_segments(cli.folder / "s.csv")
    assert sum(map(len, segments)) >= 8
    for steps in segments:
        memory = {}
        for inputs, outputs, _ in steps:
            assert outputs == tuple(int(bool(value)) for value in diagram(memory, *inputs))


def test_the_traffic_light_goes_through_its_phases(cli):
    rows = sequence(
        "SWITCH_BUTTON PEDESTRIAN_BUTTON",
        "RED_LIGHT ORANGE_LIGHT GREEN_LIGHT PEDESTRIAN_RED_LIGHT PEDESTRIAN_GREEN_LIGHT",
        "00 0-000", "10 01010 2s", "10 10010 2s", "10 10001 10s", "10 10010 2s", "10 00110 20s",
        "10 01010 2s", "10 10010 2s", "10 10001 10s", "10 10010 2s", "10 00110 1s",
        "11 00110 500ms", "10 00110 1500ms", "10 01010 2s", "10 10010 1s",
        # TON2 was last called with the orange light on, and has aged: the blinking starts dark.
        "00 00000 500ms", "00 01000 500ms", "00 00000 500ms", "00 01000 200ms")
    cli.simulate(cli.write("s.csv", rows), sample("beremiz_traffic_light"), "--pou",
                 "traffic_light_sequence", "--scan", "1ms").expect(PASS)


def test_the_magazine_pushes_a_workpiece_out_and_is_reset(cli):
    inputs = ("StartButtonMagazin StartVar SliderNotMovedOut SliderMovedOut CraneOnMagazin "
              "CraneDown CraneUp CraneOnConveyor SFCReset")
    rows = sequence(inputs, "MagazinSlider MagazinGreenLamp StartCommandMagazin",
                    "000000000 000", "100000000 011", "010000000 011", "011000000 111",
                    "010010000 111", "010011000 111", "010111000 011", "000100100 011",
                    "001000110 011", "001000001 011", "001000000 000")
    cli.simulate(cli.write("s.csv", rows), sample("codesys_ppu_scenario0"), "--pou", "Magazin",
                 "--inputs", inputs.replace(" ", ","), "--scan", "1ms").expect(PASS)


def test_the_machining_cell_runs_its_conveyor_and_its_machine(cli):
    rows = sequence("C1_IR M1_IR Main", "M1_motor C2_motor", "110 11", "010 10 200ms", "110 10 1s",
                    "100 01 1s", "110 01 2s", "110 10 6s", "110 11 1s")
    cli.simulate(cli.write("s.csv", rows), sample("uiuc_ft_con02"), "--scan", "1ms").expect(PASS)


def test_plain_locals_are_inferred_and_shown(cli):
    analysis = cli("analyze", sample("codesys_fms_sfc"), "--json")
    assert ": Start_Processo, Sensor_Y_Home, Sensor_Z_Home, Timer_11\n" in analysis.err
    assert "outputs, inferred from use (--outputs decides): Etapa1_Ativa" in analysis.err
    assert "internal, and so not checked: Transicao_1_2" in analysis.err
    cli("gen", sample("codesys_fms_sfc"), "--outputs", "Transicao_1_2", "-o", "s.csv").expect(PASS)
    text = (cli.folder / "s.csv").read_text()
    assert "out:Transicao_1_2" in text and "out:Etapa1_Ativa" not in text
    assert "untested: the couples that lead to an oscillation" in text
