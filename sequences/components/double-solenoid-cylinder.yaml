# A cylinder behind a 5/2 valve with two solenoids. The valve stays as it is with neither or both,
# so a pulse is enough for a whole stroke.
parameters:
  extend:
  retract:
  extend_time: 500ms
  retract_time: 500ms
initial: In
transitions:
  - {from: [In, Retracting], to: Extending, when: extend AND NOT retract}
  - {from: Extending, to: Out, after: extend_time}
  - {from: [Out, Extending], to: Retracting, when: retract AND NOT extend}
  - {from: Retracting, to: In, after: retract_time}
