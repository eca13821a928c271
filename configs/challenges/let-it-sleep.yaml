title: Let it sleep
order: 10
scenario: paper
controller: event-triggered
seed: 1
settings:
  disturbance: {scale: 0, x: 0, y: 0, theta: 0, v: 0}
brief: Get this merge done with as few QPs as you can. Be brief, and be smooth.
goal:
  measure: qp_solves
  bronze: 750
  silver: 620
  gold: 545
  needs: [merged, ellipses-whole, no-contact]
lesson: >
  A QP is solved only at an event: when a car leaves its box, or you stray from C's model of you. Surprises cost
  computation.
hint: >
  Brake once, at the very start, to 20 m/s. Then touch nothing.
