# A cylinder with one solenoid. A stroke that is reversed half-way takes its whole time again.
parameters:
  extend:
  extend_time: 500ms
  retract_time: 500ms
initial: In
transitions:
  - {from: [In, Retracting], to: Extending, when: extend}
  - {from: Extending, to: Out, after: extend_time}
  - {from: [Out, Extending], to: Retracting, when: NOT extend}
  - {from: Retracting, to: In, after: retract_time}
