inputs: [start, stop, full, done]
outputs: [valve, busy]
assume: [NOT (start AND stop)]
grafcet:
  steps: [Idle, Fill, Mix]
  initial: [Idle]
  transitions:
    - {from: Idle, to: Fill, when: RISE(start)}
    - {from: Fill, to: Mix, when: full}
    - {from: Mix, to: Idle, when: done}
  actions:
    - {step: Fill, output: valve, when: NOT stop}
    - {step: Mix, set: busy}
    - {step: Mix, reset: busy, at: deactivation}
  macro_steps:
    Mix:
      steps: [Stir, Rest]
      entry: Stir
      exit: Rest
      transitions: [{from: Stir, to: Rest, when: Stir.T >= T#5s}]
