"""Whatever `gen` is asked for, the file on disk is the test that it describes, and it passes."""
import random
import re

import pytest

import oracle
from benches import bench_for
from harness import EXAMPLES, PASS, USAGE, repeats

# Enough for the longest chain of scans in a random specification.
TIMING = ["--timing", "settle=35ms", "--timing", "period=40ms"]
RESETS = {"none": None, "signal": {"signal": {"coil": 1000}, "boot": "700ms"},
          "wiping": {"signal": {"coil": 1000}, "keeps_inputs": False},
          "command": {"command": ["true"]}, "manual": {"manual": True}}
ANY = [[], ["--from-rest"], ["--split"], ["--thorough"], ["--thorough", "--from-rest"],
       ["--thorough", "--split"], ["--split", "--from-rest", "--score"],
       ["--scan", "2ms", "--timing", "tolerance=100ms"], *(["-c", name] for name in RESETS),
       ["-c", "none", "--thorough", "--split"]]
UNTIMED = [["--method", method, *more] for method in ("sic", "tour", "full")
           for more in ([], ["--max-segment", "12"], ["--from-rest", "--split"], ["-c", "none"],
                        ["--split", "--max-segment", "12", "-c", "wiping"])]


def random_logic(chance):
    return oracle.random_logic(chance, ["i0", "i1", "i2"])


KINDS = {
    "untimed": oracle.random_spec,
    "untimed parts": lambda chance: oracle.side_by_side(random_logic(chance), random_logic(chance)),
    "timed": oracle.random_diagram,
    "timed parts": lambda chance: oracle.side_by_side(
        oracle.random_diagram(chance), random_logic(chance), oracle.random_diagram(chance))}


def check_file(cli, spec, summary, options):
    header = (cli.folder / "s.csv").read_text()
    claimed = re.search(r"^# length: (\d+) steps? in (\d+) segment", header, re.MULTILINE).groups()
    bench = options[options.index("-c"):][:2] if "-c" in options else []
    read_back = cli("check", "s.csv", "--json", *bench).expect(PASS).json
    assert (read_back["steps"], read_back["segments"]) == tuple(map(int, claimed)) == (
        summary["steps"], summary["segments"])
    assert not [text for text in read_back["warnings"] if re.search("segment .* starts", text)]
    timing = options[options.index("--timing"):][:2] if "--timing" in options else []
    cli.simulate("s.csv", spec, *TIMING, *timing).expect(PASS)


@pytest.mark.parametrize("kind", KINDS)
def test_random_specifications_with_every_option(cli, kind):
    written = asked = 0
    for seed in repeats(3 if "parts" in kind else 6):
        spec = KINDS[kind](random.Random(seed))
        cli.write("spec.yaml", spec)
        for name, reset in RESETS.items():
            cli.write(name, bench_for(spec, reset, timing={"settle": "35ms", "period": "40ms"}))
        for options in ANY + UNTIMED * kind.startswith("untimed"):
            print("seed", seed, *options)
            asked += 1
            finished = cli("gen", "spec.yaml", "-o", "s.csv", "--json", *TIMING, *options)
            if finished.status == USAGE:
                assert re.search("oscillation|no output can change", finished.err)
                continue
            written += 1
            check_file(cli, "spec.yaml", finished.expect(PASS).json, options)
    assert written > asked / 3


def test_a_thorough_test_keeps_its_resets(cli):
    rings = EXAMPLES / "rings.yaml"
    summary = cli("gen", rings, "--thorough", "-o", "s.csv", "--json").expect(PASS).json
    assert summary["segments"] > 1
    check_file(cli, rings, summary, [])
