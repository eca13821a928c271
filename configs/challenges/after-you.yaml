title: After you
order: 3
scenario: paper
controller: event-triggered
role: conservative
seed: 1
brief: Get C in ahead of you as soon as you can, without dropping below 20 m/s (72 km/h).
goal:
  measure: merge_time
  bronze: 7
  silver: 5
  gold: 3.7
  needs: [merged-ahead, ellipses-whole, no-contact]
  at_least: {lowest_speed: 20}
lesson: >
  C moves over as fast as its barrier allows. An early touch of the brake opens the gap sooner than a long one later.
hint: >
  Brake from the very start, and let go at 80 km/h.
