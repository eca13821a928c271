title: Beat the margin
order: 17
driver: luring
seed: 1
brief: H opens a gap, and floors it as you come over. The paper's controller keeps a margin of 174. Keep more, in 4 s.
goal:
  measure: own_lowest_margin
  bronze: 180
  silver: 260
  gold: 340
  needs: [get-in, ellipses-whole, no-contact]
  at_most: {own_time: 4}
lesson: >
  A barrier only has to stay above zero, so the QP spends all the margin that it may. Speed opens the gap behind you,
  but it also makes your ellipse longer.
hint: >
  Speed up for a second before you steer, and ease off at about 110 km/h.
