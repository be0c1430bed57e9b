"""The keys for devices that take only some requests, and the messages that lead to them."""
import time

import pytest

from harness import ERROR, PASS, USAGE
from mock_plc import CYCLE, HEADER, RESET_COIL, Motor, motor_bench

IN_A_REGISTER = {name: {"holding": 0, "bit": bit}
                 for bit, name in enumerate(["start", "stop", "guard"])}


def run(cli, device, **blocks):
    return cli.run(motor_bench(device, **blocks), cli.write("s.csv", HEADER + CYCLE))


def test_rtu_frames_sent_as_modbus_tcp_suggest_the_driver(cli, mock):
    device = mock().device("modbus-rtu-tcp", None, timeout="100ms", retries=0)
    finished = run(cli, {**device, "driver": "modbus-tcp"}).expect(ERROR)
    assert "driver: modbus-rtu-tcp" in finished.json["error"]


def test_a_wrong_transaction_number_is_named(cli, mock):
    plc = mock()
    plc.tcp_frame = lambda header, reply: Motor.tcp_frame(plc, header[1::-1] + header[2:], reply)
    finished = run(cli, plc.tcp(retries=0)).expect(ERROR)
    assert "transaction number 256, not 1" in finished.json["error"]


def test_a_reply_to_another_write_is_no_acknowledgement(cli, mock):
    class Confused(Motor):
        def answer(self, request):
            return super().answer(request[:2] + b"\7" + request[3:] if request[0] == 5 else request)

    assert "damaged" in run(cli, mock(Confused).tcp(write="single")).expect(ERROR).json["error"]


class NeedsPause(Motor):
    last = 0

    def answer(self, request):
        if time.monotonic() - self.last < 0.01:
            return None
        self.last = time.monotonic()
        return super().answer(request)


@pytest.mark.parametrize("driver", ["modbus-tcp", "modbus-rtu"])
def test_a_device_that_needs_a_pause(cli, mock, driver):
    device = mock(NeedsPause).device(driver, cli.folder / "adapter", retries=0)
    assert "'gap'" in run(cli, {**device, "timeout": "100ms"}).expect(ERROR).json["error"]
    time.sleep(0.012)
    run(cli, {**device, "gap": "12ms"}).expect(PASS)


def test_a_device_that_limits_the_size_of_a_read(cli, mock):
    class AtMostEight(Motor):
        def answer(self, request):
            return b"\x83\3" if request[0] == 3 and request[4] > 8 else super().answer(request)

        def holding(self, address):
            return {0: self.motor, 9: self.coils[2]}.get(address, 0)

    names = ["motor", *"abcdefgh", "lamp"]
    outputs = {name: {"holding": address, "bit": 0} for address, name in enumerate(names)}
    device = mock(AtMostEight).tcp()
    assert "'max_read'" in run(cli, device, outputs=outputs).expect(ERROR).json["error"]
    run(cli, {**device, "max_read": 8}, outputs=outputs).expect(PASS)


class AllEight(Motor):
    def answer(self, request):
        return None if request[0] < 3 and request[1:5] != b"\0\0\0\x08" else super().answer(request)


def test_a_device_that_answers_only_a_read_of_all_its_channels(cli, mock):
    device = mock(AllEight).rtu(cli.folder / "adapter", timeout="300ms")
    assert "'read_span'" in run(cli, {**device, "retries": 0}).expect(ERROR).json["error"]
    spans = {"coil": [0, 7], "discrete": [0, 7]}
    run(cli, {**device, "read_span": spans, "read_back": True}).expect(PASS)


def test_the_first_read_on_a_serial_line_is_that_of_the_outputs(cli, mock):
    outputs = {"motor": {"discrete": 0}, "lamp": {"discrete": 1}, "spare": {"discrete": 7}}
    device = mock(AllEight).rtu(cli.folder / "adapter", timeout="400ms")
    run(cli, device, outputs=outputs).expect(PASS)


@pytest.mark.parametrize("span", [8, [0, 7], {"discrete": [7, 0]}, {"holding": [0, 125]}])
def test_a_bad_span_is_refused(cli, mock, span):
    assert "[0, 7]" in run(cli, mock().tcp(read_span=span)).expect(USAGE).err


def test_a_long_reply_is_given_its_time_on_the_wire(cli, mock):
    class At9600Baud(Motor):
        def holding(self, address):
            return {0: self.motor, 120: self.coils[2]}.get(address, 0)

        def rtu_frame(self, unit, reply):
            time.sleep((len(reply) + 3) * 11 / 9600)
            return super().rtu_frame(unit, reply)

    device = mock(At9600Baud).rtu(cli.folder / "adapter", baud=9600, timeout="250ms", retries=0)
    outputs = {"motor": {"holding": 0, "bit": 0}, "lamp": {"holding": 120, "bit": 0}}
    bench = cli.write("b.yaml", motor_bench(device, outputs=outputs))
    assert cli("io", "-c", bench, "get", "motor", "lamp", "motor").expect(PASS).out.count("=0") == 3


class InRegister(Motor):
    def __init__(self):
        super().__init__()
        self.words = []

    def inputs(self):
        return [self.registers[0] >> bit & 1 for bit in range(3)]

    def scan(self):
        self.words.append(self.registers[0])
        super().scan()


@pytest.mark.parametrize("reading", [0xFFFF, 0xAAAA, 0x00A8, 0, "refused"])
def test_a_register_that_is_no_image_leaves_no_channel_on(cli, mock, reading):
    class NoImage(InRegister):
        def holding(self, address):
            return reading

        def answer(self, request):
            is_refused = request[0] == 3 and reading == "refused"
            return b"\x83\2" if is_refused else super().answer(request)

    plc = mock(NoImage)
    device = plc.tcp(timeout="300ms")
    result = run(cli, device, inputs=IN_A_REGISTER).expect(ERROR).json
    assert "other_bits" in result["error"] and "read_back_offset" in result["error"]
    assert result["safe_state"] and plc.registers[0] == 0
    assert reading == 0x00A8 or max(plc.words) < 8
    plc.words.clear()
    result = run(cli, {**device, "other_bits": "zero"}, inputs=IN_A_REGISTER).expect(PASS).json
    assert max(plc.words) < 8 and not any("other_bits" in line for line in result["warnings"])


def test_a_register_that_stops_being_an_image_is_cleared(cli, mock):
    plc = mock(InRegister)
    plc.registers[0] = 0x0100
    plc.holding = lambda address: 0xFFFF if 0x0105 in plc.words else plc.registers[0]
    device = plc.tcp(timeout="300ms", other_bits="keep")
    result = run(cli, device, inputs=IN_A_REGISTER).expect(ERROR)
    assert "other_bits" in result.err and plc.registers[0] == 0 and max(plc.words) < 0x0200


@pytest.mark.parametrize("setting", [{}, {"other_bits": "keep"}, {"read_back_offset": 512}])
def test_the_other_bits_of_a_true_image_are_never_disturbed(cli, mock, setting):
    plc = mock(InRegister)
    plc.registers[0] = 0x0110
    plc.holding = lambda address: plc.registers[address - setting.get("read_back_offset", 0)]
    result = run(cli, plc.tcp(**setting), inputs=IN_A_REGISTER).expect(PASS).json
    assert {word & ~7 for word in plc.words} == {0x0110}
    assert any("other_bits" in line for line in result["warnings"]) != ("other_bits" in setting)


def test_a_reset_in_the_inputs_register_leaves_them_alone(cli, mock):
    class ResetInRegister(InRegister):
        def is_in_reset(self):
            return self.registers[0] & 8

    plc = mock(ResetInRegister)
    bench = motor_bench(plc.tcp(other_bits="zero"), inputs=IN_A_REGISTER,
                        reset={"signal": {"holding": 0, "bit": 3}})
    cli.run(bench, cli.write("s.csv", HEADER + ",0,0,1,0,1,\n")).expect(PASS)
    assert 0b1100 in plc.words and 0b1000 not in plc.words and not plc.coils[RESET_COIL]
