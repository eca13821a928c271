title: Between the samples
order: 6
scenario: closing-door
controller: time-driven
seed: 1
settings:
  manoeuvre.time_limit: 10
  disturbance: {scale: 0, x: 0, y: 0, theta: 0, v: 0}  # H's tremor would break this barrier for the player.
brief: Draw level with C, then jink towards it. Break its ellipse before it gets in, without touching.
goal:
  measure: lowest_margin_in_merge
  bronze: -3
  silver: -6
  gold: -10
  needs: [no-contact]
lesson: >
  This controller looks only every 50 ms, and expects you to carry on as you were. A sudden move sideways comes
  between two looks.
hint: >
  Match C's speed beside it. Then steer sharply towards it for half a second, and let go.
