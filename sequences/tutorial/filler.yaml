# What the bottle filler should do. See docs/tutorial.md.
name: filler
inputs: [start, stop_nc, bottle, {name: level, type: INT, range: [0, 100], unit: "%"}]
outputs: [belt, valve, crate_full]
logic:
  filled: {is: "TON(running AND bottle AND level >= 20, 1s)", requirement: FDS-2}
  crate_full: {is: "CTU(filled, NOT stop_nc, 3)", requirement: FDS-3}
  running: {is: "RS(start, NOT stop_nc OR crate_full)", requirement: FDS-1}
  valve: {is: "running AND bottle AND level >= 20 AND NOT filled", requirement: FDS-2}
  belt: {is: "running AND (NOT bottle OR filled)", requirement: FDS-1}
