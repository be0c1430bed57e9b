"""How much sooner several racks finish a campaign than one."""
import sys
import tempfile
from pathlib import Path

from harness import EXAMPLES, ROOT, Bench, show

sys.path.append(str(ROOT / "tests/peers"))
from racks import Site  # noqa: E402

RACKS = 4
STEPS = (750, 500, 500, 250)  # of the sequences, each of which is played three times


def measure(bench: Bench) -> None:
    """a campaign of two minutes on one rack and on four, each behind an sshd on loopback"""
    entries = "".join(f"  - {bench.gate_sequence(steps)}\n" for steps in STEPS)
    campaign = bench.write("night.yaml", f"repeat: 3\nsequences:\n{entries}")
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder), bench.program, bench.build / "peers")
        try:
            racks = [site.add(EXAMPLES / "gate-logic.yaml") for _ in range(RACKS)]
            one, four = (bench.measure(*site.command(racks[:count]), "-o", f"on-{count}",
                                       campaign).seconds for count in (1, RACKS))
        finally:
            site.close()
    show("one rack, then four", f"{one:.1f} s, {four:.1f} s")
    show("four racks against one", f"{one / four:.2f} times", "3.5", one / four >= 3.5)
