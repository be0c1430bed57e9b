"""A virtual machine can stall under a run in real time, which is then rightly inconclusive.

This plugin plays a failed test again, but only if its own log shows that the bench was held up. A
defect still fails it every time.
"""
import re

import pytest
from _pytest.runner import runtestprotocol

ATTEMPTS = 3
HELD_UP = re.compile(rb'"remark":"(unwatched|boundary-unseen|limit-unseen|bench-delayed|'
                     rb'plant-delayed|watchdog-starved)"')


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    report = (yield).get_result()
    folder = item.funcargs.get("tmp_path") if report.failed and call.when == "call" else None
    report.was_held_up = bool(folder) and any(
        log.is_file() and HELD_UP.search(log.read_bytes()) for log in folder.rglob("log.jsonl"))


def pytest_runtest_protocol(item, nextitem):
    item.ihook.pytest_runtest_logstart(nodeid=item.nodeid, location=item.location)
    for attempt in range(1, ATTEMPTS + 1):
        reports = runtestprotocol(item, nextitem=nextitem, log=False)
        if attempt == ATTEMPTS or not any(report.was_held_up for report in reports):
            break
        item.warn(pytest.PytestWarning("the bench was held up, so this test is played again"))
    for report in reports:
        item.ihook.pytest_runtest_logreport(report=report)
    item.ihook.pytest_runtest_logfinish(nodeid=item.nodeid, location=item.location)
    return True
