"""A link that holds the bench up neither fails a correct PLC, nor shields a faulty one."""
import time

import pytest

from harness import FAIL, INCONCLUSIVE
from mock_plc import CYCLE, HEADER, Motor, motor_bench


@pytest.mark.parametrize("lost_function", [2, 15])
def test_a_lost_reply_that_outlasts_a_pulse(cli, mock, lost_function):
    class Pulses(Motor):
        pressed_at = None
        has_lost = False

        def discrete(self, address):
            return address == 0 and self.coils[0] and time.monotonic() - self.pressed_at < 0.4

        def answer(self, request):
            reply = super().answer(request)
            self.pressed_at = (self.pressed_at or time.monotonic()) if self.coils[0] else None
            if self.coils[0] and request[0] == lost_function and not self.has_lost:
                self.has_lost = True
                return None
            return reply

    table = cli.write("s.csv", HEADER + ",0,0,0,0,0,\n,1,0,0,1,0,\n,0,0,0,0,0,\n")
    bench = motor_bench(mock(Pulses).tcp(timeout="500ms"))
    result = cli.run(bench, table).expect(INCONCLUSIVE).json
    assert [finding["remark"] for finding in result["findings"]] == ["bench-delayed"]
    assert result["segments"][0]["passed"] == 1


def test_a_fault_long_after_a_retry_that_starved_the_watchdog(cli, mock):
    class IgnoresGuard(Motor):
        has_lost = False

        def discrete(self, address):
            return super().discrete(address) or self.is_abused()

        def answer(self, request):
            if self.motor and not self.has_lost:
                self.has_lost = True
                return None
            return super().answer(request)

    bench = motor_bench(mock(IgnoresGuard).tcp(timeout="1s"))
    result = cli.run(bench, cli.write("s.csv", HEADER + CYCLE)).expect(FAIL).json
    assert [(finding["step"], finding.get("remark")) for finding in result["findings"]] == [
        (7, "watchdog-starved"), (7, None)]
