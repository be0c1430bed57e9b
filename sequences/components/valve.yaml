# A valve that closes by a spring. Its limit switches are the states Closed and Open.
parameters:
  open:
  open_time: 1s
  close_time: 1s
initial: Closed
transitions:
  - {from: [Closed, Closing], to: Opening, when: open}
  - {from: Opening, to: Open, after: open_time}
  - {from: [Open, Opening], to: Closing, when: NOT open}
  - {from: Closing, to: Closed, after: close_time}
