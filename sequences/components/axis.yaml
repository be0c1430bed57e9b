# A driven axis. `position` goes from 0 to `length`, one at a time, so a position sensor is
# "NAME.position = 2"; leave a position free between two sensors. Driving on past an end is a crash.
parameters:
  forward:
  reverse:
  length: 10
  start: 0
  step_time: 100ms
variables:
  position: start
initial: Still
transitions:
  - {from: [Still, Backwards], to: Forwards, when: forward AND NOT reverse}
  - {from: [Still, Forwards], to: Backwards, when: reverse AND NOT forward}
  - {from: [Forwards, Backwards], to: Still, when: NOT (forward XOR reverse)}
  - {from: Forwards, to: Forwards, when: position < length, after: step_time, set: {position: position + 1}}
  - {from: Backwards, to: Backwards, when: position > 0, after: step_time, set: {position: position - 1}}
  - {from: Forwards, to: Crashed, when: position >= length, after: step_time}
  - {from: Backwards, to: Crashed, when: position <= 0, after: step_time}
