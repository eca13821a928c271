# About five minutes, for two people: one makes the merge, the other has the lane, and then they change seats.
as: both
instructions: |
  One of you drives C, the green car, which is behind a slow car and has to get into the next lane. The other drives H, the red car, which is in that lane.

  Drive as you would on a real road, and do not talk or make signs. Half way through, you will change cars.

  After each round, each of you answers alone, while the other looks away.
briefs:
  merger: Get into the middle of the next lane, as you would on a real road.
  free: Drive as you would on a real road.
conditions:
  roles: [free]
  scenarios: [neck-and-neck]
repeats: 3
practice: 2
overlays: [warning]
show_results: false
questions:
  - {name: safety, text: "How safe did that feel?", after: round, low: 1, high: 7, low_label: not at all, high_label: completely}
  - {name: clarity, text: "How clear was it what the other driver meant to do?", after: block, low: 1, high: 7, low_label: not at all, high_label: completely}
