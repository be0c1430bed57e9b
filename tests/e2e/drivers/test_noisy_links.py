"""A fault of the link that passes costs a retry, and never a verdict."""
import random
import threading
import time

import pytest

from daemon import Daemon, result_of
from harness import ERROR, FAIL, INCONCLUSIVE, PASS, wait_for
from mock_plc import CYCLE, HANG_UP, HEADER, RESET_COIL, Motor, motor_bench

DRIVERS = ["modbus-tcp", "modbus-rtu", "modbus-rtu-tcp"]


class Noisy(Motor):
    """`trouble` says what becomes of each request."""
    is_damaged = False
    ignores_guard = False

    def trouble(self, request):
        return None

    def scan(self):
        super().scan()
        self.motor |= self.ignores_guard and self.is_abused()

    def answer(self, request):
        trouble = self.trouble(request)
        self.is_damaged = trouble == "damaged"
        if isinstance(trouble, int):
            return bytes([request[0] | 0x80, trouble])
        reply = None if trouble == "lost" else super().answer(request)
        if trouble == "late":
            time.sleep(self.lateness)
        return {"unanswered": None, "hang-up": HANG_UP}.get(trouble, reply)

    def tcp_frame(self, header, reply):
        return super().tcp_frame(header[:2] + bytes([self.is_damaged]) + header[3:], reply)

    def rtu_frame(self, unit, reply):
        frame = super().rtu_frame(unit, reply)
        return frame[:2] + bytes([frame[2] ^ self.is_damaged]) + frame[3:]


def first_time(condition, trouble):
    met = []
    return lambda request: trouble if not met and condition(request) and not met.append(1) else None


def run(cli, plc, driver="modbus-tcp", sequence=HEADER + CYCLE, blocks={}, **settings):
    device = plc.device(driver, cli.folder / "adapter", **settings)
    return cli.run(motor_bench(device, **blocks), cli.write("s.csv", sequence), "-o", "run")


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize("function, trouble", [(2, 6), (15, 11), (2, "damaged"), (15, "damaged"),
                                               (2, "lost"), (15, "lost"), (15, "unanswered")])
def test_one_fault_costs_one_retry(cli, mock, driver, function, trouble):
    plc = mock(Noisy)
    plc.trouble = first_time(lambda request: plc.motor and request[0] == function, trouble)
    result = run(cli, plc, driver, timeout="400ms").expect(PASS).json
    assert result["timing"]["retries"] >= 1 and result["timing"]["min_settle_us"] >= 15000
    assert cli("resume", "run", "--json").json["timing"] == result["timing"]


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize("lateness", [0.35, 1.0])
def test_a_late_reply_is_not_taken_for_a_later_one(cli, mock, driver, lateness):
    """The two outputs take a read each, and those differ only in their address."""
    plc = mock(Noisy)
    plc.lateness = lateness
    plc.trouble = first_time(lambda request: plc.motor and request[0] == 2, "late")
    result = run(cli, plc, driver, timeout="300ms", max_read=1).expect(PASS).json
    assert result["timing"]["retries"] >= 1 and result["glitches"] == []


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize("faulty", [False, True])
def test_steady_noise_is_warned_of_and_hides_no_fault(cli, mock, driver, faulty):
    plc = mock(Noisy)
    chance = random.Random(1)
    plc.ignores_guard = faulty
    plc.trouble = lambda request: chance.choice([6, "damaged"]) if chance.random() < 0.08 else None
    result = run(cli, plc, driver, HEADER + CYCLE * 4).expect(FAIL if faulty else PASS).json
    assert {finding["step"] for finding in result["findings"]} == ({7} if faulty else set())
    assert any("many retries" in warning for warning in result["warnings"])


@pytest.mark.parametrize("retries", [0, 2])
def test_a_device_that_stays_busy_is_an_error(cli, mock, retries):
    plc = mock(Noisy)
    refused = []

    def trouble(request):
        if plc.motor and request[0] == 2:
            refused.append(request)
            return 6

    plc.trouble = trouble
    result = run(cli, plc, retries=retries).expect(ERROR).json
    assert "exception reply 6" in result["error"] and len(refused) == retries + 1
    assert result["findings"] == [] and result["safe_state"]


def test_a_retry_among_timers_is_the_benchs_delay(cli, mock):
    class Trips(Noisy):
        """Start latches the lamp if it is held for 400 ms."""
        since = None
        tripped = False

        def scan(self):
            self.tripped |= bool(self.since and time.monotonic() - self.since > 0.4)
            self.tripped &= not self.is_in_reset()
            self.since = (self.since or time.monotonic()) if self.coils[0] else None
            super().scan()

        def discrete(self, address):
            return self.tripped if address == 1 else super().discrete(address)

    plc = mock(Trips)
    plc.trouble = first_time(lambda request: plc.motor and request[0] == 15, "lost")
    sequence = HEADER + ",0,0,0,0,0,\n,1,0,0,1,0,100ms\n,0,0,0,1,0,\n"
    result = run(cli, plc, sequence=sequence, timeout="450ms").expect(INCONCLUSIVE).json
    assert result["findings"][-1]["remark"] == "bench-delayed"


@pytest.mark.parametrize("driver", ["modbus-tcp", "modbus-rtu-tcp"])
@pytest.mark.parametrize("faulty", [False, True])
def test_a_device_that_closes_after_each_reply(cli, mock, driver, faulty):
    plc = mock(Noisy)
    plc.keeps_connection = lambda: False
    plc.ignores_guard = faulty
    result = run(cli, plc, driver).expect(FAIL if faulty else PASS).json
    assert [finding.get("remark") for finding in result["findings"]] == [None] * faulty


def test_a_mismatch_after_a_dropped_link_must_come_twice(cli, mock):
    plc = mock(Noisy)
    plc.trouble = first_time(lambda request: plc.motor and not plc.coils[0] and not plc.restart(),
                             "hang-up")
    result = run(cli, plc).expect(INCONCLUSIVE).json
    assert [finding["remark"] for finding in result["findings"]] == ["reconnected"]
    assert result["steps"]["run"] == 8


def test_a_real_fault_on_a_link_that_keeps_dropping_still_fails(cli, mock):
    plc = mock(Noisy)
    plc.ignores_guard = True
    plc.trouble = lambda request: "hang-up" if plc.motor and len(plc.requests) % 9 == 0 else None
    result = run(cli, plc).expect(FAIL).json
    assert [finding["step"] for finding in result["findings"] if finding["fails"]] == [7]


@pytest.mark.parametrize("exception", [4, 6])
def test_an_exception_on_the_reset_is_reported_as_that(cli, mock, exception):
    plc = mock(Noisy)
    asserts_reset = bytes([15, 0, RESET_COIL, 0, 1, 1, 1])
    plc.trouble = lambda request: exception if request == asserts_reset else None
    result = run(cli, plc).expect(ERROR).json
    assert "the reset signal" in result["error"]
    assert f"exception reply {exception}" in result["error"]
    assert result["steps"]["run"] == 0 and result["assumptions"] == []


def test_progress_renews_the_daemons_resumes(cli, mock):
    plc = mock(Noisy)
    troubled = set()

    def trouble(request):
        starts = plc.requests.count(bytes([15, 0, RESET_COIL, 0, 1, 1, 1]))
        if starts in (2, 5, 8) and starts not in troubled and plc.is_abused():
            troubled.add(starts)
            return 6

    plc.trouble = trouble
    daemon = Daemon(cli, motor_bench(plc.tcp(retries=0)), "--resumes", 1)
    sequence = cli.write("s.csv", HEADER + "".join(f"s{i}{CYCLE}" for i in range(6)))
    job = daemon.wait_until_done(daemon.submit(sequence))
    assert (job["verdict"], len(result_of(job)["interruptions"])) == ("pass", 3)


def test_an_adapter_that_comes_back_gets_the_safe_state(cli, mock):
    plc = mock()
    process = cli.start_run(motor_bench(plc.rtu(cli.folder / "adapter")),
                            cli.write("s.csv", HEADER + ",0,0,0,0,0,\n,1,0,0,1,0,1h\n"))
    wait_for(lambda: plc.motor)
    plc.unplug()
    threading.Timer(1.5, plc.plug_in).start()
    assert cli.finish(process).expect(ERROR).json["safe_state"] and not plc.coils[0]
