"""A motor whose fan runs on, and a test table of it."""
SPEC = """name: motor
inputs: [START, STOP]
outputs: [RUN, FAN]
logic:
  RUN: {is: "RS(START, STOP)", description: Main motor}
  FAN: TOF(RUN, 2s)
"""
SIGNALS = ["START", "STOP", "RUN", "FAN"]
CLEAN = "START,STOP,RUN,FAN,hold\n0,0,0,0,\n1,0,1,1,\n0,1,0,1,2s\n0,1,0,0,\n"
