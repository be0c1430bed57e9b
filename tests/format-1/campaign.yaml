name: nightly
tags: {firmware: "2.1"}
retries: 1
on_failure: continue
sequences:
  - {file: sequence.csv, repeat: 2}
