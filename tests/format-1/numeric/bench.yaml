name: rack-1
devices:
  plc: {driver: modbus-tcp, host: '127.0.0.1', port: 15020}
inputs:
  'run': {device: plc, coil: 0}
  'temperature': {device: plc, holding: 0, type: float32, range: [-20, 120], unit: 'degC'}
outputs:
  'speed': {device: plc, input_register: 2, type: float32, unit: 'rpm', tolerance: 0.5}
  'running': {device: plc, discrete: 1}
  'tripped': {device: plc, discrete: 2}
reset:
  signal: {device: plc, coil: 1000}
never: [running AND tripped]
timing: {period: 40ms, settle: 25ms}
