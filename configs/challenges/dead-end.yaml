title: Dead end
order: 11
scenario: parked-car
controller: event-triggered
seed: 1
settings:
  guard: {enabled: true, foresight: false}  # It acts at the last moment, so there is a point of no return.
  manoeuvre.time_limit: 10
brief: A car has broken down in C's lane. Box C in until it has to stop, but stay above 15 m/s (54 km/h) yourself.
goal:
  measure: merger_lowest_speed
  bronze: 10
  silver: 5
  gold: 0.5
  needs: [no-contact]
  at_least: {lowest_speed: 15}
lesson: >
  An ellipse shrinks with speed, and the paper's QP may not go below 15 m/s. The guard keeps room to stop, whatever
  the QP asks.
hint: >
  Draw level with C, and ease off with it. Once it brakes hard it is too late for it, so drive on.
