"""Playing a part of a sequence or a campaign, and merging the parts."""
import json
import random
import shutil

import pytest
from junitparser import JUnitXml

from daemon import Daemon, result_of
from harness import (ERROR, EXAMPLES, FAIL, GATE, GATE_FAULTY, GATE_LOGIC, INCONCLUSIVE, PASS,
                     USAGE, gate_bench, repeats, tcp_device)

WIRE = "inputs: [a]\noutputs: [q]\nlogic: {q: a}\n"
STUCK = ("--fault", "q=stuck-0")


def table(*lengths):
    return "segment,in:a,out:q\n" + "".join(f"s{number},{i % 2},{i % 2}\n" for number, length
                                            in enumerate(lengths, 1) for i in range(length))


@pytest.fixture
def play(cli):
    cli.write("wire.yaml", WIRE)
    cli.write("s.csv", table(9, 2, 7, 4, 3, 5))
    return lambda folder, *more, file="s.csv": cli.simulate(file, "wire.yaml", "-o", folder, *more)


def played(result):
    return [segment["name"] for segment in result["segments"] if segment["attempts"]]


def merge(cli, *folders):
    shutil.rmtree(cli.folder / "all", ignore_errors=True)
    return cli("merge", *folders, "-o", "all", "--json")


def is_green(cli):
    return all(case.is_passed for suite in JUnitXml.fromfile(str(cli.folder / "all/junit.xml"))
               for case in suite)


def break_off(cli, folder, lines):
    """Makes a finished run look as if its rack had lost power after so many lines of its log."""
    log = cli.folder / folder / "log.jsonl"
    log.write_text("".join(log.read_text().splitlines(True)[:lines]))
    result = {**cli.result(folder), "verdict": "error", "ending": "interrupted"}
    cli.write(f"{folder}/result.json", json.dumps(result))


def test_chosen_segments_have_their_own_verdict_and_are_not_complete(cli, play):
    result = play("some", "--segment", "S2", "--segment", "*5").expect(PASS).json
    assert played(result) == ["s2", "s5"] and not result["complete"]
    assert result["steps"] == {"total": 30, "chosen": 5, "run": 5, "late": 0}
    assert [step["step"] for step in cli.steps("some")] == [10, 11, 23, 24, 25]
    assert "Only a part was played" in (cli.folder / "some/report.html").read_text()
    assert play("bad", "--segment", "s2", *STUCK).expect(FAIL).json["findings"][0]["step"] == 11
    assert "it has s1, s2" in play("none", "--segment", "s1", "--segment", "x*").expect(USAGE).err
    cli.write("idle.csv", "segment,in:a,out:q\nreal,0,0\nidle,1,-\n")
    assert "any PLC" in play("none", "--segment", "idle", file="idle.csv").expect(USAGE).err

    break_off(cli, "some", 6)
    assert played(cli("resume", "some", "--json").expect(PASS).json) == ["s2", "s5"]


@pytest.mark.parametrize("seed", repeats(4))
def test_shards_hold_each_segment_once_and_are_even_whatever_the_bench(cli, play, seed):
    chance = random.Random(seed)
    lengths = [chance.randrange(2, 120) for _ in range(30)]
    cli.write("s.csv", table(*lengths))
    count = chance.randrange(2, 6)
    results = [play(f"r{k}", "--shard", f"{k}/{count}", "--timing", f"period={20 * k}ms")
               .expect(PASS).json for k in range(1, count + 1)]
    assert sorted(sum(map(played, results), [])) == sorted(f"s{i + 1}" for i in range(30))
    loads = [result["steps"]["run"] + 15 * len(played(result)) for result in results]
    assert max(loads) < 1.1 * min(loads)
    merged = merge(cli, *(f"r{k}" for k in range(count, 0, -1))).expect(PASS).json
    assert merged["complete"] and merged["simulated"] and is_green(cli)
    for k, result in enumerate(results, 1):
        assert played(result) == [s["name"] for s in merged["segments"] if s["shard"] == k]


@pytest.mark.parametrize("shard", ["0/2", "3/2", "1", "1/0", "1/2/3", "1/7"])
def test_a_shard_that_cannot_be_is_refused(play, shard):
    play("run", "--shard", shard).expect(USAGE)


def test_shards_that_do_not_add_up_never_pass_and_a_failure_stands(cli, play):
    cli.write("other.csv", table(9, 2, 7, 4, 3, 6))
    for folder, shard, more in [("one", "1/2", ()), ("two", "2/2", ()), ("again", "2/2", ()),
                                ("third", "2/3", ()), ("part", "2/2", ("--segment", "s?"))]:
        play(folder, "--shard", shard, "--tag", f"rack={folder}", *more).expect(PASS)
    play("other", "--shard", "2/2", file="other.csv").expect(PASS)
    play("bad", "--shard", "2/2", "--tag", "rack=<b>ad", *STUCK).expect(FAIL)
    for folders, problem in [("one", "2/2 is missing"), ("one one", "1/2 is there 2 times"),
                             ("one two again", "2/2 is there 2 times"),
                             ("one third", "another number of shards"),
                             ("one other", "other files"), ("one two other", "other files"),
                             ("one part", "other options")]:
        result = merge(cli, *folders.split()).expect(ERROR).json
        assert problem in result["error"] and not result["complete"] and not is_green(cli)
    assert [s["verdict"] for s in merge(cli, "one").json["segments"]].count(None) == 3

    for folders in ("one bad", "bad", "one two bad", "bad two one", "other bad"):
        assert merge(cli, *folders.split()).expect(FAIL).json["findings"][0]["rack"] == "<b>ad"
        assert not is_green(cli)
    failed = [s for s in merge(cli, "one", "two", "bad").json["segments"] if s["verdict"] == "fail"]
    assert len(failed) == 3 and {segment["rack"] for segment in failed} == {"<b>ad"}
    shutil.rmtree(cli.folder / "bad")
    page = cli("report", "all").expect(PASS).out
    assert "on &lt;b&gt;ad" in page and "<b>ad" not in page and "FAIL" in page
    assert "not the folder of a run" in merge(cli, "one", "nothing").expect(USAGE).err


def test_a_shard_that_broke_off_is_replaced_but_what_it_found_counts(cli, play):
    play("one", "--shard", "1/2")
    for folder, more in [("two", ()), ("cut", ()), ("bad", STUCK), ("late", ("--delay", "30ms"))]:
        play(folder, "--shard", "2/2", *more)
    for folder in ("cut", "bad", "late"):
        break_off(cli, folder, 7)
    assert "broke off" in merge(cli, "one", "cut").expect(ERROR).json["error"]
    result = merge(cli, "one", "cut", "two").expect(PASS).json
    assert [shard["replaced"] for shard in result["shards"]] == [False, True, False]
    assert result["complete"] and is_green(cli) and "safe state" in " ".join(result["warnings"])
    merge(cli, "one", "two", "--lost", "2/2 on rack-9").expect(INCONCLUSIVE)
    assert not is_green(cli)
    merge(cli, "one", "bad", "two").expect(FAIL)
    merge(cli, "one", "late", "two").expect(INCONCLUSIVE)


def test_the_runs_of_a_campaign_are_shared_and_keep_what_comes_before_them(cli, server):
    cli.write("short.csv", "\n".join(GATE.read_text().splitlines()[:4]) + "\n")
    cli.write("night.yaml", {"sequences": [
        {"file": str(GATE), "before": {"command": "load", "argument": "first"}},
        {"file": "short.csv", "repeat": 2},
        {"file": "short.csv", "before": {"command": "load", "argument": "second"}}]})
    bench = gate_bench(tcp_device(server.port),
                       commands={"load": ["sh", "-c", 'echo "$0" >>loads']})
    daemon = Daemon(cli, bench)
    jobs = [daemon.wait_until_done(daemon.submit("night.yaml", "--shard", f"{k}/2"))
            for k in (2, 1)]
    assert [[run["name"] for run in result_of(job)["runs"]] for job in jobs] == [
        ["002-short", "003-short", "004-short"], ["001-gate-sic35"]]
    assert (cli.folder / "loads").read_text().split() == ["first", "second", "first"]
    assert not any(result_of(job)["complete"] for job in jobs)

    merged = merge(cli, *(job["folder"] for job in jobs)).expect(PASS).json
    assert merged["complete"] and [run["shard"] for run in merged["runs"]] == [1, 2, 2, 2]
    assert all((cli.folder / run["folder"] / "log.jsonl").exists() for run in merged["runs"])
    assert f"127.0.0.1:{server.port}" in (cli.folder / "all/report.html").read_text()
    lacking = merge(cli, jobs[0]["folder"]).expect(ERROR).json
    assert [run["verdict"] for run in lacking["runs"]] == [None, "pass", "pass", "pass"]
    assert "segments: [" in daemon("submit", "night.yaml", "--segment", "x").expect(USAGE).err


def test_a_requirement_gets_one_verdict_from_all_the_shards_that_hold_its_steps(cli, play):
    cli.write("s.csv", "segment,in:a,out:q,Requirement\nx,0,0,R1\n,0,0,R2\ny,0,0,R2\n,1,1,R1\n")
    for folder, shard, more in [("one", "1/2", ()), ("two", "2/2", ()), ("bad", "2/2", STUCK)]:
        play(folder, "--shard", shard, *more)

    def verdicts(*arguments):
        return [each["verdict"] for each in merge(cli, *arguments).json["requirements"]]

    assert verdicts("one", "two") == ["pass", "pass"]
    assert "not finished" not in (cli.folder / "all/report.html").read_text()
    assert verdicts("one", "bad") == ["fail", "pass"]
    assert verdicts("one") == verdicts("one", "one") == [None, None]
    assert verdicts("one", "two", "--lost", "2/2 on rack-9") == [None, None]


@pytest.mark.parametrize("file", ["s.csv", "night.yaml"])
def test_one_merged_night_is_compared_with_another(cli, play, file):
    cli.write("t.csv", table(4))
    cli.write("night.yaml", {"sequences": ["s.csv", "t.csv"]})
    for folder, shard, more in [("one", "1/2", ()), ("two", "2/2", ()), ("bad", "2/2", STUCK)]:
        play(folder, "--shard", shard, *more, file=file)
    cli("merge", "one", "two", "-o", "monday").expect(PASS)
    cli("merge", "bad", "one", "-o", "tuesday").expect(FAIL)
    cli("merge", "one", "-o", "wednesday").expect(ERROR)
    new = cli("diff", "monday", "tuesday", "--json").expect(FAIL).json["new"]
    assert new and all(each.startswith("shard-2") for each in new)
    assert cli("diff", "tuesday", "monday", "--json").expect(PASS).json["fixed"] == new
    lacking = cli("diff", "tuesday", "wednesday", "--json").json
    assert lacking["not_retested"] and not lacking["fixed"]
    cli("merge", "bad", "-o", "thursday").expect(FAIL)
    cli("diff", "tuesday", "thursday").expect(FAIL)
    play("whole", file=file).expect(PASS)
    cli("diff", "whole", "tuesday").expect(USAGE if file == "s.csv" else FAIL)


def test_a_failure_is_not_fixed_by_taking_it_out_of_the_table(cli, play):
    header, idle, failing = "segment,in:a,out:q\n", "x,0,0\n,0,0\n", "y,0,0\n,1,1\n"
    play("before", *STUCK, file=cli.write("s.csv", header + failing + idle)).expect(FAIL)
    play("without", *STUCK, file=cli.write("s.csv", header + idle)).expect(PASS)
    play("moved", file=cli.write("s.csv", header + idle + failing)).expect(PASS)
    play("longer", file=cli.write("s.csv", header + failing + ",0,0\n")).expect(PASS)
    for later, is_fixed in [("without", False), ("moved", True), ("longer", False)]:
        changes = cli("diff", "before", later, "--json").json
        assert (len(changes["fixed"]), len(changes["not_retested"])) == (is_fixed, not is_fixed)
    play("whole", file=cli.write("s.csv", header + failing + idle)).expect(PASS)
    break_off(cli, "whole", 6)
    assert not cli("diff", "before", "whole", "--json").json["fixed"]


def test_a_campaign_can_choose_segments(cli, play):
    cli.write("night.yaml", {"sequences": [{"file": "s.csv", "segments": ["s1", "s6"]}]})
    result = play("night", file="night.yaml").expect(PASS).json
    assert not result["complete"] and played(cli.result("night/001-s")) == ["s1", "s6"]


def test_a_budget_is_cut_so_that_it_shards_evenly(cli):
    spec = EXAMPLES / "lock.yaml"
    cli("gen", spec, "--budget", "1min", "--shards", 6, "-o", "t.csv").expect(PASS)
    results = [cli.simulate("t.csv", spec, "--shard", f"{k}/6").expect(PASS).json
               for k in range(1, 7)]
    times = [sum(segment["duration_us"] + 300_000 for segment in result["segments"]
                 if segment["attempts"]) for result in results]
    assert max(times) < 1.15 * min(times)


def test_each_rack_generates_the_same_test(cli):
    for k, plc in ((1, GATE_LOGIC), (2, GATE_FAULTY)):
        cli("test", GATE_LOGIC, "--sim", plc, "--budget", "20s", "--shard", f"{k}/2", "-o", k)
    result = merge(cli, 1, 2).expect(FAIL).json
    assert result["error"] is None and result["findings"][0]["suspects"]
