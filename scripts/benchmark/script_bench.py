"""A bench as one might script it. Prints its p99 lateness. usage: PORT PERIOD_US STEPS"""
import sys
import time

from pymodbus.client import ModbusTcpClient


def main() -> None:
    port, period_us, steps = map(int, sys.argv[1:])
    period = period_us / 1e6
    client = ModbusTcpClient("127.0.0.1", port=port)
    client.connect()
    lateness = []
    due = time.monotonic() + period
    for step in range(steps):
        time.sleep(max(due - time.monotonic(), 0))
        lateness.append(time.monotonic() - due)
        client.write_coils(0, [bool(step % 2)], slave=1)
        time.sleep(period / 2)
        if client.read_discrete_inputs(0, 1, slave=1).isError():
            sys.exit("the simulated PLC did not answer")
        # Like plcbench, it skips the slots that it has missed.
        due += period * (1 + (time.monotonic() - due) // period)
    print(round(1e6 * sorted(lateness)[steps * 99 // 100]))


if __name__ == "__main__":
    main()
