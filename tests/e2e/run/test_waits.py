"""`within`: a step that waits for its outputs."""
import pytest

from analogue import Drive, drive_bench
from harness import FAIL, INCONCLUSIVE, PASS, USAGE

OPENS = ["0,0,0,,", "1,1,0,,2s", "0,0,0,,"]


def play(cli, rows, *options, valve="TON(go, 700ms)", pump="FALSE"):
    spec = cli.write("plc.yaml", {"inputs": ["go"], "outputs": ["valve", "pump"],
                                  "logic": {"valve": valve, "pump": pump}})
    sequence = cli.write("t.csv", "\n".join(["go,valve,pump,hold,within", *rows]))
    return cli.simulate(sequence, spec, *options)


def test_the_step_ends_when_the_outputs_come_and_the_time_is_kept(cli):
    result = play(cli, OPENS, "-o", "run").expect(PASS).json
    (wait,) = result["waits"]
    assert (wait["step"], wait["within_us"]) == (2, 2_000_000)
    assert 700_000 <= wait["took_us"] <= 705_000
    _, waiting, after = cli.steps("run")
    assert after["start_us"] - waiting["start_us"] < 715_000
    assert cli("resume", "run", "--json").expect(PASS).json == result


@pytest.mark.parametrize("delay, statuses", [(0, [PASS]), (1990, [PASS]), (2002, [FAIL]),
                                             (1998, [PASS, INCONCLUSIVE]), (9000, [FAIL])])
def test_it_fails_at_the_limit(cli, delay, statuses):
    finished = play(cli, OPENS, valve=f"TON(go, {delay}ms)")
    assert finished.status in statuses
    if finished.status == FAIL:
        (finding,) = finished.json["findings"]
        assert (finding["step"], finding["remark"]) == (2, "time-limit")
        assert 2_000_000 <= finding["observed_us"] <= 2_003_000


@pytest.mark.parametrize("watch", ["whole", "settled"])
def test_other_outputs_must_stay_right_meanwhile(cli, watch):
    pulse = "TP(TON(go, 300ms), 10ms)"
    finished = play(cli, OPENS, "--timing", f"watch={watch}", pump=pulse).expect(FAIL)
    assert [signal["name"] for signal in finished.json["findings"][0]["signals"]] == ["pump"]
    play(cli, ["0,0,0,,", "1,1,-,,2s"], pump=pulse).expect(PASS)


def test_an_output_that_has_come_may_not_go_again(cli):
    rows = ["0,0,0,,", "1,1,1,,2s"]
    play(cli, rows, pump="TON(go, 100ms)").expect(PASS)
    play(cli, rows, pump="TP(go, 100ms) OR TON(go, 200ms)").expect(FAIL)


@pytest.mark.parametrize("pump, status", [(1000, PASS), (1100, FAIL), (900, FAIL)])
def test_a_hold_counts_from_the_end_of_the_wait(cli, pump, status):
    rows = ["0,0,0,,", "1,1,0,,2s", "1,1,0,1s,", "1,1,1,200ms,"]
    play(cli, rows, pump=f"TON(valve, {pump}ms)").expect(status)


@pytest.mark.parametrize("delay, status", [(400, FAIL), (700, PASS), (1100, FAIL)])
def test_a_hold_before_it_gives_the_earliest_time(cli, delay, status):
    rows = ["0,0,0,,", "1,0,0,500ms,", "1,1,0,,500ms"]
    play(cli, rows, valve=f"TON(go, {delay}ms)").expect(status)


@pytest.mark.parametrize("delay, status", [(600, PASS), (720, PASS), (900, FAIL)])
def test_diff_notices_a_wait_that_grows(cli, delay, status):
    play(cli, OPENS, "-o", "before").expect(PASS)
    play(cli, OPENS, "-o", "after", valve=f"TON(go, {delay}ms)").expect(PASS)
    slower = cli("diff", "before", "after", "--json").expect(status).json["slower"]
    assert ["step 2" in line for line in slower] == [True] * (status == FAIL)


@pytest.mark.parametrize("row, words", [("1,1,0,1s,2s", "both a hold"), ("1,1,0,,5ms", "settled"),
                                        ("1,-,-,,2s", "for nothing"), ("1,1,0,,2", "no unit")])
def test_a_wait_that_could_not_be_judged_is_refused(cli, row, words):
    assert words in play(cli, ["0,0,0,,", row]).expect(USAGE).err


def test_a_signal_may_still_be_called_within(cli):
    spec = cli.write("p.yaml", {"inputs": ["a"], "outputs": ["within"], "logic": {"within": "a"}})
    cli.simulate(cli.write("t.csv", "a,within\n0,0\n1,0\n"), spec).expect(FAIL)


def test_a_speed_that_runs_up_in_real_time(cli, serve):
    plc = Drive()
    plc.law = lambda level: min(level, 1000 * plc.running_for())
    sequence = cli.write("s.csv", "run,level,speed,Within (s)\n0,500,0,\n1,500,500+-1,60\n")
    result = cli.run(drive_bench(serve({1: plc}).port), sequence).expect(PASS).json
    assert 400_000 < result["waits"][0]["took_us"] < 60_000_000
