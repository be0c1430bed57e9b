# The gate, wired to an Ethernet I/O module or bus coupler. Take the addresses from its manual.
# This file has not been tried on a real module or PLC.
name: ethernet-io
timing:
  period: 40ms
  settle: 30ms
devices:
  module:
    driver: modbus-tcp
    host: 127.0.0.1          # put the module's address here
    port: 1502               # and its port, usually 502
    read_back: true          # check every write
    # read_back_offset: 512  # WAGO couplers show their coils there
inputs:                      # the module's outputs
  closed: {ref: "00017"}
  open: {ref: "00018"}
  remote: {ref: "00019"}
  vehicle: {ref: "00020"}
outputs:                     # the module's inputs
  close_gate: {ref: "10001"}
  open_gate: {ref: "10002"}
reset:
  signal: {ref: "00025"}
