# The gate, wired to a Raspberry Pi through opto-isolators. See docs/wiring.md.
# This file has not been tried on a real Pi or PLC.
name: raspberry-pi
timing:
  period: 30ms
  settle: 25ms    # card filters and isolators; replace it with the advice of `plcbench calibrate`
devices:
  pi: {driver: gpio, chip: pinctrl-bcm2711}    # a Pi 4; a Pi 5 is pinctrl-rp1
inputs:           # a high line lights an isolator, which switches 24 V to the PLC
  closed: {line: GPIO17}
  open: {line: GPIO27}
  remote: {line: GPIO22}
  vehicle: {line: GPIO23}
outputs:          # a PLC output lights an isolator, which pulls the line low
  close_gate: {line: GPIO5, bias: pull-up, invert: true}
  open_gate: {line: GPIO6, bias: pull-up, invert: true}
reset:
  signal: {line: GPIO24}
  pulse: 100ms
  boot: 100ms
