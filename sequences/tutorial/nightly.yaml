name: nightly
sequences:
  - {file: filler-tests.csv, spec: filler.yaml}
  - {test: filler.yaml, budget: 10s, seed: 2}
