# The pick-and-place unit of Machado, Denis and Lesage, "A generic approach to build plant models
# for DES verification purposes" (WODES 2006). The times and the properties are our own.
# Two cylinders in series, one with twice the other's stroke, carry a suction cup to four positions.
# Parts wait at positions 1 to 3, and leave by a chute at position 0. `run` is the operator's.
name: pick and place
components:
  short: {type: double-solenoid-cylinder, extend: short_out, retract: short_in, extend_time: 200ms, retract_time: 200ms}
  long: {type: double-solenoid-cylinder, extend: long_out, retract: long_in, extend_time: 400ms, retract_time: 400ms}
  hoist: {type: spring-return-cylinder, extend: lower, extend_time: 160ms, retract_time: 160ms}
automata:
  # The carriage passes positions on its way, but a sensor sees it only once it has stopped.
  carriage:
    initial: At0
    transitions:
      - {from: [At0, At1, At2, At3], to: Moving, when: short.Extending OR short.Retracting OR long.Extending OR long.Retracting}
      - {from: Moving, to: At0, when: short.In AND long.In}
      - {from: Moving, to: At1, when: short.Out AND long.In}
      - {from: Moving, to: At2, when: short.In AND long.Out}
      - {from: Moving, to: At3, when: short.Out AND long.Out}
  cup:
    initial: Empty
    transitions:
      - from: Empty
        to: Holding
        when: suck AND hoist.Out AND (carriage.At1 AND chute1.Full OR carriage.At2 AND chute2.Full OR carriage.At3 AND chute3.Full)
        after: 100ms
      - {from: Holding, to: Releasing, when: NOT suck}
      - {from: Releasing, to: Placed, when: carriage.At0 AND hoist.Out, after: 60ms}
      - {from: Releasing, to: Dropped, when: NOT (carriage.At0 AND hoist.Out)}
      - {from: Placed, to: Empty, when: hoist.In}
  chute1:
    initial: Empty
    transitions:
      - {from: Empty, to: Full, when: NOT carriage.At1, after: 1s}
      - {from: Full, to: Empty, when: carriage.At1 AND cup.Holding AND NOT hoist.Out}
  chute2:
    initial: Empty
    transitions:
      - {from: Empty, to: Full, when: NOT carriage.At2, after: 1500ms}
      - {from: Full, to: Empty, when: carriage.At2 AND cup.Holding AND NOT hoist.Out}
  chute3:
    initial: Empty
    transitions:
      - {from: Empty, to: Full, when: NOT carriage.At3, after: 2s}
      - {from: Full, to: Empty, when: carriage.At3 AND cup.Holding AND NOT hoist.Out}
  outlet:
    initial: Free
    transitions:
      - {from: Free, to: Taken, when: cup.Placed}
      - {from: Taken, to: Free, when: NOT cup.Placed, after: 1800ms}
      - {from: Taken, to: Jammed, when: cup.Holding AND carriage.At0 AND hoist.Out}
sensors:
  s0: carriage.At0
  s1: carriage.At1
  s2: carriage.At2
  s3: carriage.At3
  up: hoist.In
  down: hoist.Out
  vacuum: cup.Holding OR cup.Releasing
  pp0: NOT outlet.Free
  pp1: chute1.Full
  pp2: chute2.Full
  pp3: chute3.Full
never:
  # The sensor property: cylinders that are in position have their sensor on. It is false between
  # two rounds, and holds because nothing is judged until the plant has settled.
  - short.Out AND long.In AND NOT s1
  - short.In AND long.In AND NOT s0
  - up AND down
  - short_out AND short_in
  - long_out AND long_in
  - carriage.Moving AND NOT hoist.In
  - lower AND carriage.Moving
  - (short_out OR short_in OR long_out OR long_in) AND NOT up
  - cup.Dropped
  - outlet.Jammed
  - cup.Holding AND (short.Extending OR long.Extending)
  - cup.Empty AND (short.Retracting OR long.Retracting)
  - hoist.Extending AND carriage.At1 AND chute1.Empty
  - hoist.Extending AND carriage.At2 AND chute2.Empty
  - hoist.Extending AND carriage.At3 AND chute3.Empty
  - hoist.Extending AND carriage.At0 AND NOT cup.Holding
responses:
  - {when: run AND pp1, then: carriage.At1 OR NOT run, within: 8s}
  - {when: run AND pp2, then: carriage.At2 OR NOT run, within: 8s}
  - {when: run AND pp3, then: carriage.At3 OR NOT run, within: 8s}
  - {when: carriage.Moving, then: hoist.Out, within: 3s}
  - {when: hoist.Extending, then: hoist.In, within: 1s}
  - {when: cup.Holding, then: cup.Placed, within: 3s}
  - {when: NOT run, then: run OR carriage.At0 AND hoist.In AND cup.Empty, within: 4s}
always_reachable:
  - carriage.At0 AND hoist.In AND cup.Empty
  - carriage.At1 AND cup.Holding
  - carriage.At2 AND cup.Holding
  - carriage.At3 AND cup.Holding
