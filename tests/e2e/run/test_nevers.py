"""`never`: what is checked on every settled sample, whatever the sequence says."""
import pytest

from analogue import Drive, drive_bench
from harness import ERROR, EXAMPLES, FAIL, PASS, USAGE

BOTH = "forward AND reverse"
# It checks neither lamp.
SEQUENCE = "segment,run,level,speed,hold\na,0,0,0,\n,1,5,5,{}\n,0,0,0,\nb,0,1,1,\n"


@pytest.fixture
def plc():
    return Drive()


@pytest.fixture
def bench(plc, serve):
    port = serve({1: plc}).port
    return lambda **blocks: drive_bench(port, **blocks)


@pytest.mark.parametrize("hold, flags", [("", []), ("1h", ["--retries", 2])])
def test_one_that_holds_ends_the_run_safely_as_a_failure(cli, plc, bench, hold, flags):
    plc.lamps = lambda: (plc.run_since is not None, plc.running_for() > (0.3 if hold else 0))
    sequence = cli.write("s.csv", SEQUENCE.format(hold))
    guarded = bench(never=["speed > 9", BOTH])
    result = cli.run(guarded, sequence, "-o", "run", *flags).expect(FAIL).json
    assert [(each["step"], each["kind"], each["never"]) for each in result["findings"]] == [
        (2, "never", BOTH)]
    assert (result["steps"]["run"], result["safe_state"], plc.resets) == (2, True, 1)
    assert plc.is_safe() and plc.level() == 0
    assert cli("resume", "run", "--json").expect(FAIL).json == result and plc.resets == 1
    assert BOTH in (cli.folder / "run/junit.xml").read_text()


@pytest.mark.parametrize("never, status", [("speed > 5", PASS), ("speed >= 5", FAIL),
                                           ("run AND speed < level * 0.9", PASS),
                                           ("NOT run AND ABS(speed - 1) < 0.1", FAIL)])
def test_it_may_compare_numbers_and_name_inputs(cli, bench, never, status):
    cli.run(bench(never=never), cli.write("s.csv", SEQUENCE.format(""))).expect(status)


@pytest.mark.parametrize("never, words", [("forward AND revers", "did you mean 'reverse'"),
                                          ("speed", "a Boolean is needed"), ("run", "no output"),
                                          ("TON(forward, 1s)", "cannot hold a memory")])
def test_one_with_no_meaning_is_refused(cli, plc, bench, never, words):
    refusal = cli.run(bench(never=[never]), cli.write("s.csv", SEQUENCE.format(""))).expect(USAGE)
    assert "bench.yaml:" in refusal.err and words in refusal.err and plc.requests == []


def test_a_changeover_between_two_requests_is_no_overlap(cli, plc, bench):
    def change_over(request):
        if plc.running_for() > 0.2 and request.function == 4 and not changed:
            changed.append(request)
        return True

    changed = []
    plc.accepts = change_over
    plc.lamps = lambda: (not changed, False)
    plc.law = lambda level: 9 if changed else 0
    sequence = cli.write("s.csv", "run,speed,hold\n0,0,\n1,0..9,1s\n")
    guarded = bench(never="forward AND speed > 1", timing={"tolerance": "500ms"})
    cli.run(guarded, sequence).expect(PASS)
    assert changed


def test_calibrate_stops_at_one_too(cli, bench):
    config = cli.write("b.yaml", bench(never="speed >= 5"))
    finished = cli("calibrate", cli.write("s.csv", SEQUENCE.format("")), "-c", config)
    assert "speed >= 5" in finished.expect(ERROR).err


def test_a_campaign_gives_its_own_to_every_run(cli):
    def campaign(never):
        return cli.write("c.yaml", {"never": [never], "repeat": 2,
                                    "sequences": [str(EXAMPLES / "fan.csv")]})

    fan = EXAMPLES / "fan.yaml"
    cli.simulate(campaign("speed > 1450"), fan).expect(PASS)
    assert "c.yaml:2:3" in cli.simulate(campaign("sped > 1"), fan).expect(USAGE).err
    runs = cli.simulate(campaign("speed > 1400"), fan).expect(FAIL).json["runs"]
    assert [cli.result(run["folder"])["findings"][0]["step"] for run in runs] == [9, 9]
    assert "confirmed" in cli("shrink", runs[0]["folder"], "-o", "short.csv").expect(PASS).out


def test_a_plc_has_its_settling_time_to_follow_a_ramp(cli):
    spec = cli.write("p.yaml", {"inputs": [{"name": "level", "type": "INT"}], "outputs": ["pump"],
                                "logic": {"pump": "level <= 80"}})
    cli.write("s.csv", "level,pump,hold\n0,1,\n0..100,-,2s\n100,0,\n")
    campaign = cli.write("c.yaml", {"never": "pump AND level > 80", "sequences": ["s.csv"]})
    cli.simulate(campaign, spec, "--delay", "10ms").expect(PASS)
    cli.simulate(campaign, spec, "--delay", "60ms").expect(FAIL)


@pytest.mark.parametrize("never, status", [("speed + speed > 30000", FAIL), ("speed * 2 < 0", PASS),
                                           ("ABS(level - speed - 1) > 20", PASS)])
def test_its_sums_do_not_wrap_round(cli, serve, never, status):
    bench = drive_bench(serve({1: Drive("int16")}).port, "int16", never=never)
    cli.run(bench, cli.write("s.csv", "level,speed\n5,5\n20000,20000\n")).expect(status)


@pytest.mark.parametrize("never, status", [("speed > 100", FAIL), ("speed < 0", FAIL),
                                           ("reverse AND speed > 100", PASS)])
def test_nan_may_be_any_value(cli, plc, bench, never, status):
    plc.law = lambda level: float("nan")
    cli.run(bench(never=never), cli.write("s.csv", "run,forward\n0,0\n1,1\n")).expect(status)


def test_the_end_of_a_slow_ramp_is_checked_and_its_values_are_given(cli, bench):
    guarded = bench(never="forward AND level < 10", timing={"period": "200ms"})
    sequence = cli.write("s.csv", "run,level,forward,hold\n1,90..0,1,400ms\n0,50,0,\n")
    result = cli.run(guarded, sequence, "-o", "run").expect(FAIL).json
    assert "at that moment level = 0, forward = 1" in result["findings"][0]["detail"]
    assert cli("resume", "run", "--json").json == result


def test_one_that_is_no_longer_checked_is_not_fixed(cli, bench):
    sequence = cli.write("s.csv", SEQUENCE.format(""))
    cli.run(bench(never="speed > 4"), sequence, "-o", "before").expect(FAIL)
    cli.run(bench(), sequence, "-o", "after").expect(PASS)
    changes = cli("diff", "before", "after", "--json").json
    assert changes["fixed"] == [] and len(changes["not_retested"]) == 1
    assert "this 'never' is no longer checked: speed > 4" in changes["differences"]
