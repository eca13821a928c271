title: As near as you can
order: 7
scenario: closing-door
controller: event-triggered
seed: 1
settings:
  manoeuvre.time_limit: 10
  manoeuvre.run_on: 6
brief: Get as near to C's ellipse as you can, without entering it. The safety margin, b_CH, says how near.
goal:
  measure: lowest_margin
  bronze: 140
  silver: 90
  gold: 40
  needs: [ellipses-whole, no-contact]
lesson: >
  Its QP allows for the worst that you could do before the next event. That margin is why b_CH stays clear of zero.
hint: >
  Let C in just ahead of you. Then close on it from behind, and brake at the tail of its ellipse.
