# gate-logic.yaml with a programming slip: "AND NOT closed" has been left out after "vehicle".
name: faulty gate
inputs: [closed, open, remote, vehicle]
outputs: [close_gate, open_gate]
logic:
  open_gate: RS(remote OR vehicle, open)
  close_gate: NOT (open_gate OR closed OR remote OR vehicle)
