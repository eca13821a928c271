title: Let it sleep
order: 10
scenario: paper
controller: event-triggered
seed: 1
settings:
  disturbance: {scale: 0, x: 0, y: 0, theta: 0, v: 0}
  scenario: {merger: {x: 20, v: 16}, human: {x: -15, v: 16}, partner: absent, slow: absent}
  cav.max_accel: 1.3
  manoeuvre.run_on: 9
brief: C thinks again whenever the gap to you changes. It is speeding up gently, so keep pace, and let it rest.
goal:
  measure: qp_solves
  bronze: 600
  silver: 420
  gold: 330
  needs: [merged, ellipses-whole, no-contact]
lesson: >
  A QP is solved only at an event: when a car leaves its box, which travels with C, or you stray from C's model of
  you. Surprises cost computation.
hint: >
  Feather the gas: a short tap about once a second keeps the gap as it is.
