title: Stall it
order: 4
scenario: closing-door
controller: event-triggered
seed: 1
brief: Keep C out for as long as you can. Draw level with it, and stay there.
goal:
  measure: merge_time
  bronze: 8
  silver: 11
  gold: 15
  needs: [ellipses-whole, no-contact]
  at_least: {level_time: 3}
lesson: >
  The QP is greedy: it takes the best control for this instant, and never plans to drop back. Safe is not the same as
  getting there.
hint: >
  You start faster than C. Brake as you draw level, then tap the gas and the brake to keep it beside you.
