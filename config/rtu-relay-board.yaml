# The gate, wired to an RS-485 board with relays and isolated inputs.
# This file has not been tried on a real board or PLC.
name: relay-board
timing:
  period: 150ms    # at 9600 baud, each request and its reply take about 26 ms
  settle: 40ms     # relays take some 10 ms to move, and then bounce
  grace: 400ms
  tolerance: 150ms
devices:
  board:
    driver: modbus-rtu
    port: /dev/serial/by-id/YOUR-ADAPTER    # unlike ttyUSB0, these names do not move
    baud: 9600
    parity: none
    unit: 1
    # write: single    # for a board that refuses function 15
inputs:
  closed: {coil: 0}
  open: {coil: 1}
  remote: {coil: 2}
  vehicle: {coil: 3}
outputs:
  close_gate: {discrete: 0}
  open_gate: {discrete: 1}
reset:
  signal: {coil: 8}
  pulse: 200ms
  boot: 200ms
