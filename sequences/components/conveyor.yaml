# A belt with one part on it. A part appears at the entry when `load` holds, and at the exit it is
# taken by `unload`, or else carried off the end. A belt that stops takes the whole stretch again.
parameters:
  run:
  load: TRUE
  unload: FALSE
  load_time: 500ms
  sensor_time: 200ms
  travel_time: 1s
initial: Empty
transitions:
  - {from: Empty, to: AtEntry, when: load, after: load_time}
  - {from: AtEntry, to: Between, when: run, after: sensor_time}
  - {from: Between, to: AtExit, when: run, after: travel_time}
  - {from: AtExit, to: Empty, when: unload}
  - {from: AtExit, to: CarriedOff, when: run, after: sensor_time}
  - {from: CarriedOff, to: Empty, after: sensor_time}
