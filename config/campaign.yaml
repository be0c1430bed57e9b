# Try it: plcbench run config/campaign.yaml --sim sequences/gate-logic.yaml
name: gate-regression
tags:
  firmware: "2.1"
  program: gate-1.4
retries: 1
on_failure: continue
sequences:
  - file: ../sequences/gate-*.csv
    repeat: 2
    # before: {command: load, argument: gate.st}    # one of the bench file's commands
# after: notify
