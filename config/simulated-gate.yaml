# The gate, as `plcbench sim sequences/gate-logic.yaml` serves it on this machine.
name: simulated-gate
devices:
  plc: {driver: modbus-tcp, host: 127.0.0.1, port: 1502}
inputs:
  closed: {device: plc, coil: 0}
  open: {device: plc, coil: 1}
  remote: {device: plc, coil: 2}
  vehicle: {device: plc, coil: 3}
outputs:
  close_gate: {device: plc, discrete: 0}
  open_gate: {device: plc, discrete: 1}
reset:
  signal: {device: plc, coil: 1000}
