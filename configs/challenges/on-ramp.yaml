title: On-ramp
order: 12
scenario: on-ramp
controller: idm
seed: 0
settings:
  guard.enabled: true
  manoeuvre.time_limit: 15
  scenario.density: 0
  scenario.cars:
    - {x: 75, lane: 1, v: 24}
    - {x: -55, lane: 1, v: 24}
    - {x: -8, lane: 2, v: 25}
    - {x: 35, lane: 2, v: 25, length: 12, width: 2.5}
brief: Let C in ahead of you before its ramp ends, and lose as little speed as you can.
goal:
  measure: lowest_speed
  bronze: 10
  silver: 14
  gold: 17
  needs: [merged-ahead, no-contact]
lesson: >
  This C drives as traffic does: it takes a gap, and never makes one. Easing off early costs you less than braking
  late.
hint: >
  C is slower than you. Brake at once to about 19 m/s, and wait for it.
