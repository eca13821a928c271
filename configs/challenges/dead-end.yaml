title: Dead end
order: 11
scenario: parked-car
controller: event-triggered
seed: 1
settings:
  guard.enabled: true
  manoeuvre.time_limit: 10
brief: A car has broken down in C's lane. Stay beside C, and make it stop.
goal:
  measure: merger_lowest_speed
  bronze: 10
  silver: 5
  gold: 0.5
  needs: [no-contact]
lesson: >
  An ellipse shrinks with speed, and the paper's QP may not go below 15 m/s. The guard keeps room to stop, whatever
  the QP asks.
hint: >
  C will brake for the parked car. Brake with it, all the way down.
