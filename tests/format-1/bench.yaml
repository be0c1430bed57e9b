name: rack-1
timing: {period: 40ms, settle: 15ms, stable_for: 2ms, grace: 100ms, scans: 3}
devices:
  plc: {driver: modbus-tcp, host: 127.0.0.1, port: 15020, unit: 1, timeout: 5s}
inputs:
  closed: {device: plc, coil: 0}
  open: {device: plc, coil: 1}
  remote: {device: plc, ref: "00003"}
  vehicle: {device: plc, coil: 3, safe: 0}
outputs:
  close_gate: {device: plc, discrete: 0}
  open_gate: {device: plc, ref: "10002"}
scan_counter: {device: plc, input_register: 0}
reset:
  signal: {device: plc, coil: 1000}
  pulse: 20ms
  boot: 20ms
