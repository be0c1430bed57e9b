"""The rules that docs/code.md gives for the folders."""
import re

from harness import ROOT

SOURCES = sorted([*ROOT.glob("bench/**/*.[ch]"), *ROOT.glob("drivers/**/*.[ch]")])


def folder_of(path):
    return str(path.parent.relative_to(ROOT))


def uses():
    """Each pair of a folder and another whose header it includes."""
    for path in SOURCES:
        for name in re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE):
            header = ROOT / name if name.startswith("drivers/") else ROOT / "bench" / name
            if header.parent != path.parent:
                yield folder_of(path), folder_of(header)


def test_each_folder_uses_only_those_above_it_in_the_map():
    rows = re.findall(r"^\| `((?:bench|drivers)[\w/]*)` \|", (ROOT / "docs/code.md").read_text(),
                      re.MULTILINE)
    assert set(rows) >= {folder_of(path) for path in SOURCES}
    assert {pair for pair in uses() if rows.index(pair[1]) > rows.index(pair[0])} == set()


def test_planning_needs_nothing_of_a_run_and_the_bench_no_one_driver():
    for user, used in uses():
        assert not (user.startswith("bench/plan") and used.startswith(("bench/run", "drivers")))
        assert not (user.startswith("bench") and used.startswith("drivers/")
                    and used != "drivers/sim")
