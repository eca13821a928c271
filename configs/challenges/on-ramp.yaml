title: On-ramp
order: 12
scenario: on-ramp
controller: idm
seed: 0
settings:
  guard.enabled: true
  manoeuvre.time_limit: 15
  manoeuvre.run_on: 7
  scenario.density: 0
  scenario.human: {x: -25, lane: 1, v: 24}
  scenario.cars:
    - {x: 85, lane: 1, v: 26}
    - {x: -29, lane: 2, v: 30, desired_speed: 30}
    - {x: -140, lane: 2, v: 28, desired_speed: 28}
brief: Let C in ahead of you without slowing down. Move over for it, and then come back.
goal:
  measure: lowest_speed
  bronze: 14
  silver: 20
  gold: 22.5
  needs: [merged-ahead, end-in-lane, no-contact]
lesson: >
  This C drives as traffic does: it takes a gap, and never makes one. A free lane beside you is a gap that costs no
  speed.
hint: >
  Let the car on your left go by, and pull out behind it. Once C is in, pass it and move back.
