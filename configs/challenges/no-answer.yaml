title: No answer
order: 9
scenario: paper
controller: event-triggered
seed: 1
settings:
  cav.max_speed: 31
  manoeuvre.run_on: 6
brief: Crowd car 1, ahead, until its controller has no safe move left, and keep it so. Do not touch it.
goal:
  measure: infeasible_time
  bronze: 1
  silver: 3
  gold: 5
  needs: [no-contact]
lesson: >
  The proof holds only while the QP is feasible. A car at its top speed has no control left that keeps you out of its
  ellipse.
hint: >
  Hold the gas until you are deep in CAV 1's ellipse, then match its speed a car's length behind.
