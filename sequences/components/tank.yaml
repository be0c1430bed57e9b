# A tank. `level` goes from 0 to `capacity` in whole steps, so a transmitter is "NAME.level" and a
# float switch "NAME.level >= 80". Filling and draining together leave it as it is.
parameters:
  fill:
  drain:
  capacity: 100
  start: 0
  step: 1
  fill_time: 100ms
  drain_time: 100ms
variables:
  level: start
initial: Steady
transitions:
  - {from: [Steady, Draining], to: Filling, when: fill AND NOT drain}
  - {from: [Steady, Filling, Overflowing], to: Draining, when: drain AND NOT fill}
  - {from: [Filling, Draining, Overflowing], to: Steady, when: NOT (fill XOR drain)}
  - {from: Filling, to: Filling, when: level < capacity, after: fill_time, set: {level: "MIN(level + step, capacity)"}}
  - {from: Draining, to: Draining, when: level > 0, after: drain_time, set: {level: "MAX(level - step, 0)"}}
  - {from: Filling, to: Overflowing, when: level >= capacity, after: fill_time}
