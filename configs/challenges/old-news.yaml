title: Old news
order: 8
scenario: paper
controller: event-triggered
seed: 1
settings:
  sensing.delay: 0.2
  scenario.human: {x: 3, v: 26}
  manoeuvre.time_limit: 10
brief: C sees you 0.2 s late. Be inside its ellipse as it moves over, and back out before it sees trouble.
goal:
  measure: lowest_margin_in_merge
  bronze: -50
  silver: -110
  gold: -170
  needs: [merged-ahead, no-contact]
  at_most: {infeasible_time: 0}
lesson: >
  The guarantee assumes that C knows where you are now. With a delay it keeps clear of where you were, and its QP
  finds nothing wrong.
hint: >
  Hold the gas from the very start. Just before C reaches the middle of your lane, brake hard.
