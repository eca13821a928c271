title: Between the samples
order: 6
scenario: closing-door
controller: time-driven
seed: 1
settings:
  manoeuvre.time_limit: 10
brief: Draw level with C and lean on it. Push b_CH far below zero, without touching.
goal:
  measure: lowest_margin
  bronze: -19
  silver: -23
  gold: -28
  needs: [no-contact]
lesson: >
  This controller checks its barrier only at each sample, and trusts its model of you in between. You are not its
  model.
hint: >
  Match C's speed beside it. Then steer a little towards it.
