# A tank that a pump fills through a contactor. `enable` and `demand` are the operator's.
name: tank
components:
  starter: {type: contactor, coil: pump}
  tank: {type: tank, fill: starter.Closed, drain: outlet, start: 50, step: 5, fill_time: 200ms, drain_time: 300ms}
sensors:
  level: tank.level
  pump_running: starter.Closed OR starter.Opening
never:
  - tank.Overflowing
  - tank.level = 0
responses:
  - {when: enable AND level <= 20, then: level >= 80 OR NOT enable, within: 4s}
  - {when: NOT pump, then: pump OR NOT pump_running, within: 200ms}
always_reachable: [level >= 80, level <= 20]
