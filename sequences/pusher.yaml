# A controller for pusher-plant.yaml. With both end sensors on it would oscillate.
name: pusher
inputs: [part, retracted, extended]
outputs: [push]
grafcet:
  steps: [Wait, Push, Return]
  initial: [Wait]
  transitions:
    - {from: Wait, to: Push, when: part AND retracted}
    - {from: Push, to: Return, when: extended}
    - {from: Return, to: Wait, when: retracted}
  actions:
    - {step: Push, output: push}
