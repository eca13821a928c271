title: Zip
order: 13
scenario: roadworks
controller: idm
seed: 0
settings:
  guard.enabled: true
  manoeuvre.time_limit: 15
  manoeuvre.run_on: 5
  scenario.density: 0
  scenario.cars:
    - {x: 52, lane: 0, v: 17, length: 12, width: 2.5, desired_speed: 17}
    - {x: -16, lane: 0, v: 17}
    - {x: -42, lane: 0, v: 17}
    - {x: -25, lane: 1, v: 17}
brief: The left lane ends. Let C in ahead of you, then close up and keep the queue moving.
goal:
  measure: mean_speed
  bronze: 13
  silver: 14.5
  gold: 15.3
  needs: [merged-ahead, keep-lane, no-contact]
lesson: >
  A zip flows when each driver opens one gap early and closes up after. Every m/s that you give away, the queue behind
  you loses too.
hint: >
  Brake at once to about 47 km/h. As soon as C moves over, speed up behind it.
