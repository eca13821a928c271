title: No answer
order: 9
scenario: paper
controller: event-triggered
seed: 1
settings:
  manoeuvre.run_on: 5
brief: Crowd CAV 1 until its QP has no answer, and keep it so. Do not touch it.
goal:
  measure: infeasible_time
  bronze: 1
  silver: 2.5
  gold: 4
  needs: [no-contact]
lesson: >
  The proof holds only while the QP is feasible. A car at its top speed has no control left that keeps you out of its
  ellipse.
