"""A PLC that restarts by itself, a reset that does nothing, and replies that are not the PLC's."""
import pytest
from junitparser import JUnitXml

from daemon import Daemon, result_of
from harness import FAIL, INCONCLUSIVE, PASS
from mock_plc import COUNTER, CYCLE, HANG_UP, HEADER, Motor, motor_bench

TWO_SEGMENTS = HEADER + "a,0,0,0,0,0,\n,1,0,0,1,0,\n,0,0,0,1,0,\nb,0,0,0,0,0,\n,0,0,1,0,1,\n"


def run(cli, plc, sequence=HEADER + CYCLE, **blocks):
    return cli.run(motor_bench(plc.tcp(), **blocks), cli.write("s.csv", sequence))


def remarks(result):
    return [finding.get("remark") for finding in result["findings"]]


@pytest.mark.parametrize("is_due", [lambda plc: plc.is_abused(),
                                    lambda plc: plc.motor and not plc.coils[0]],
                         ids=["idle", "latched"])
@pytest.mark.parametrize("uptime", [20, 50])
def test_a_counter_that_jumps_back_is_a_restart(cli, mock, is_due, uptime):
    class Restarts(Motor):
        has_restarted = False

        def answer(self, request):
            if is_due(self) and not self.has_restarted:
                self.has_restarted = True
                self.restart()
            return super().answer(request)

    plc = mock(Restarts)
    plc.started += 20 - uptime
    finished = run(cli, plc, scan_counter=COUNTER).expect(INCONCLUSIVE)
    assert remarks(finished.json) == ["plc-restarted"] and "the PLC restarted" in finished.err


@pytest.mark.parametrize("modulus, setting", [(65536, {}), (32768, {}), (50, {"wraps_at": 50})])
def test_a_counter_that_wraps_or_is_reset_is_no_restart(cli, mock, modulus, setting):
    class Wraps(Motor):
        count = 1000

        def scan(self):
            super().scan()
            if self.is_in_reset():
                self.count = modulus - 8

        def scans(self):
            self.count = (self.count + 1) % modulus
            return self.count

    run(cli, mock(Wraps), TWO_SEGMENTS, scan_counter={**COUNTER, **setting}).expect(PASS)


class Crashes(Motor):
    crashes = 0

    def answer(self, request):
        reply = super().answer(request)
        if not self.is_abused() or self.crashes == 0:
            return reply
        self.crashes -= 1
        self.coils.clear()
        self.restart()
        return HANG_UP


@pytest.mark.parametrize("crashes, counter, status", [(2, None, INCONCLUSIVE), (1, None, PASS),
                                                      (1, COUNTER, INCONCLUSIVE)])
def test_the_daemon_does_not_hide_crashes(cli, mock, crashes, counter, status):
    plc = mock(Crashes)
    plc.crashes = crashes
    daemon = Daemon(cli, motor_bench(plc.tcp(retries=0), scan_counter=counter))
    waited = daemon("submit", cli.write("s.csv", HEADER + CYCLE), "--wait").expect(status)
    words = f"after {crashes} interruption"
    assert words in waited.out and words in daemon("history").out
    assert daemon.history()[0]["interruptions"] == daemon.jobs()[1]["interruptions"] == crashes
    job = daemon.jobs()[1]
    assert [finding["step"] for finding in result_of(job)["findings"]] == [7] * (status != PASS)
    [suite] = JUnitXml.fromfile(f"{job['folder']}/junit.xml")
    assert suite.errors == (status != PASS) and b"interruption: at step 7" in suite.tostring()


@pytest.mark.parametrize("counter, remark", [(None, "link-dropped"), (COUNTER, "plc-restarted")])
def test_retries_do_not_hide_crashes(cli, mock, counter, remark):
    plc = mock(Crashes)
    plc.crashes = 2
    assert remarks(run(cli, plc, scan_counter=counter).expect(INCONCLUSIVE).json) == [remark]


class Unwired(Motor):
    def is_in_reset(self):
        return False


@pytest.mark.parametrize("counter", [None, COUNTER])
def test_a_reset_that_is_not_wired_is_named(cli, mock, counter):
    finished = run(cli, mock(Unwired), TWO_SEGMENTS, scan_counter=counter).expect(INCONCLUSIVE)
    assert remarks(finished.json) == ["reset-unwired"] and "may not be wired" in finished.err


def test_outputs_left_from_before_the_run_fail_with_a_hint(cli, mock):
    plc = mock(Unwired)
    plc.motor = True
    finished = run(cli, plc).expect(FAIL)
    assert remarks(finished.json) == ["as-before-reset"] and "may not be wired" in finished.err


def test_a_reset_that_was_seen_to_work_excuses_nothing(cli, mock):
    class Retains(Motor):
        def is_in_reset(self):
            return False

        def discrete(self, address):
            return not Motor.is_in_reset(self) and super().discrete(address)

    assert remarks(run(cli, mock(Retains), TWO_SEGMENTS).expect(FAIL).json) == [None]


@pytest.mark.parametrize("unit", [9, 0, 255])
def test_another_units_reply_is_not_evidence(cli, mock, unit):
    class Crossed(Motor):
        def tcp_frame(self, header, reply):
            if self.is_abused() and reply[0] == 2:
                header, reply = header[:6] + bytes([unit]), b"\2\1\3"
            return super().tcp_frame(header, reply)

    result = run(cli, mock(Crossed)).json
    assert (result["verdict"], result["findings"]) == ("error", [])
    assert f"came from unit {unit}" in result["error"]


def test_a_device_that_signs_every_reply_as_itself_is_heard(cli, mock):
    class Signs(Motor):
        def tcp_frame(self, header, reply):
            return super().tcp_frame(header[:6] + b"\xff", reply)

    run(cli, mock(Signs)).expect(PASS)


@pytest.mark.parametrize("cycles, status", [(1, PASS), (2, INCONCLUSIVE)])
def test_a_link_that_drops_whenever_some_inputs_come_is_no_clean_pass(cli, mock, cycles, status):
    class Crashes(Motor):
        was_abused = False

        def answer(self, request):
            reply = super().answer(request)
            crashes, self.was_abused = self.is_abused() and not self.was_abused, self.is_abused()
            return HANG_UP if crashes else reply

    result = run(cli, mock(Crashes), HEADER + CYCLE * cycles).expect(status).json
    assert remarks(result) == ["link-dropped"] * (cycles - 1)
