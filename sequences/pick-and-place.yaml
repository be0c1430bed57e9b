# A controller for pick-and-place-plant.yaml. While `run` is on, it takes parts from the three
# chutes in turn, and puts each down at position 0.
name: pick and place
inputs: [run, pp0, pp1, pp2, pp3, s0, s1, s2, s3, up, down, vacuum]
outputs: [short_out, short_in, long_out, long_in, lower, suck]
grafcet:
  steps: [Idle, Ask1, Ask2, Ask3, Go1, Go2, Go3, Descend, Grip, Lift, Home, Wait, Deliver, Release,
          Rise, Next1, Next2, Next3]
  initial: [Idle, Next1]
  transitions:
    - {from: Idle, to: Ask1, when: run AND Next1.X AND (pp1 OR pp2 OR pp3)}
    - {from: Idle, to: Ask2, when: run AND Next2.X AND (pp1 OR pp2 OR pp3)}
    - {from: Idle, to: Ask3, when: run AND Next3.X AND (pp1 OR pp2 OR pp3)}
    - {from: Ask1, to: Go1, when: pp1}
    - {from: Ask1, to: Ask2, when: NOT pp1}
    - {from: Ask2, to: Go2, when: pp2}
    - {from: Ask2, to: Ask3, when: NOT pp2}
    - {from: Ask3, to: Go3, when: pp3}
    - {from: Ask3, to: Ask1, when: NOT pp3}
    - {from: Go1, to: Descend, when: s1}
    - {from: Go2, to: Descend, when: s2}
    - {from: Go3, to: Descend, when: s3}
    - {from: Descend, to: Grip, when: down}
    - {from: Grip, to: Lift, when: vacuum}
    - {from: Lift, to: Home, when: up}
    - {from: Home, to: Wait, when: s0}
    - {from: Wait, to: Deliver, when: NOT pp0}
    - {from: Deliver, to: Release, when: down}
    - {from: Release, to: Rise, when: NOT vacuum}
    - {from: Rise, to: Idle, when: up}
    # Whose turn it is next.
    - {from: Next1, to: Next2, when: Go1.X}
    - {from: Next1, to: Next3, when: Go2.X}
    - {from: Next2, to: Next3, when: Go2.X}
    - {from: Next2, to: Next1, when: Go3.X}
    - {from: Next3, to: Next1, when: Go3.X}
    - {from: Next3, to: Next2, when: Go1.X}
  actions:
    - {step: Go1, output: short_out}
    - {step: Go2, output: long_out}
    - {step: Go3, output: short_out}
    - {step: Go3, output: long_out}
    - {step: Descend, output: lower}
    - {step: Grip, output: lower}
    - {step: Grip, output: suck}
    - {step: Lift, output: suck}
    - {step: Home, output: suck}
    - {step: Home, output: short_in}
    - {step: Home, output: long_in}
    - {step: Wait, output: suck}
    - {step: Deliver, output: suck}
    - {step: Deliver, output: lower}
    - {step: Release, output: lower}
