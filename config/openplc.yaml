# The gate, as a program in the OpenPLC runtime. This file has not been tried against OpenPLC.
#
# Modbus cannot write %IX, so the program under test reads its inputs from %QX coils instead.
# Coil n is %QX(n / 8).(n mod 8). OpenPLC clears the coils that follow a write, up to a multiple
# of 8, so the inputs, the outputs and the reset each have a byte of their own.
name: openplc
timing:
  period: 0ms    # the scan counter sets the pace
  settle: 0ms
  stable_for: 0ms
devices:
  plc: {driver: modbus-tcp, host: 127.0.0.1, port: 1502, timeout: 500ms}    # usually port 502
inputs:
  closed: {coil: 80}     # %QX10.0
  open: {coil: 81}
  remote: {coil: 82}
  vehicle: {coil: 83}
outputs:
  close_gate: {coil: 0}  # %QX0.0
  open_gate: {coil: 1}
reset:
  signal: {coil: 96}     # %QX12.0: while it is true, the program clears its own state
  pulse: 100ms
scan_counter: {holding: 0}    # %QW0: the program adds 1 in every scan
