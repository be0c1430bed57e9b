# A controller for level-control-plant.yaml. It keeps a tank between 20% and 80% while it is
# enabled, and lets the consumer draw unless the tank is nearly dry.
name: level control
inputs: [enable, demand, pump_running, {name: level, type: INT, range: [0, 100], unit: "%"}]
outputs: [pump, outlet, full]
logic:
  pump: enable AND RS(level <= 20, level >= 80)
  outlet: demand AND level > 5 AND NOT pump
  full: TON(level >= 75, 2s)
