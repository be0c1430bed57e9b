# A contactor. Its auxiliary contact is made in the states Closed and Opening.
parameters:
  coil:
  close_time: 40ms
  open_time: 40ms
initial: Open
transitions:
  - {from: Open, to: Closing, when: coil}
  - {from: Closing, to: Open, when: NOT coil}
  - {from: Closing, to: Closed, after: close_time}
  - {from: Closed, to: Opening, when: NOT coil}
  - {from: Opening, to: Closed, when: coil}
  - {from: Opening, to: Open, after: open_time}
