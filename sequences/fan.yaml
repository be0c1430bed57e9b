# A cooling fan: its speed follows the temperature, and it trips after 2 s above 90 degrees.
name: fan
inputs:
  - run
  - {name: temperature, type: REAL, range: [-20, 120], unit: degC}
outputs:
  - {name: speed, type: REAL, unit: rpm, tolerance: 0.5}
  - running
  - tripped
logic:
  tripped: RS(TON(temperature > 90, 2s), NOT run)
  running: TON(run AND NOT tripped, 300ms)
  speed: SEL(running, 0, LIMIT(300, temperature * 14.5, 1450))
never:
  - running AND tripped
