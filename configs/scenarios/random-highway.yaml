# The random test of He, Zeng, Zhang and Sreenath, "Rule-Based Safety-Critical Control Design using Control Barrier
# Functions with Application to Autonomous Lane Change" (2021), with the ranges of their public test script.
# C succeeds by being wholly in the middle lane for 1.5 s, within 60 s, with no contact. Our check of starts rejected none
# of the first draws of seeds 0 to 999, here or in random-urban. These are our own choices, in both:
# - The cars follow our bicycle model, and the sixth changes lane by our traffic's steering, from the first instant.
# - The 0.3 g holds sideways too.
# - C wants its first speed, and may not pass the others' top speed.
# - An urban car that starts below 12 m/s and draws a braking keeps its speed.
# - A round ends manoeuvre.run_on after C first arrives, so C must have held the lane by then.
name: random-highway
description: A highway with six cars that react to nothing, and 0.3 g to merge with.
lanes: 3
merger: {x: 0, lane: 0, v: 29}
partner: absent
human: absent
slow: absent
cars:  # The places and speeds are drawn below.
  - {x: 50, lane: 0, v: 29, driver: steady, min_speed: 23, max_speed: 33.33}
  - {x: -85, lane: 1, v: 29, driver: steady, min_speed: 23, max_speed: 33.33}
  - {x: -43, lane: 1, v: 29, driver: steady, min_speed: 23, max_speed: 33.33}
  - {x: 42, lane: 1, v: 29, driver: steady, min_speed: 23, max_speed: 33.33}
  - {x: 85, lane: 1, v: 29, driver: steady, min_speed: 23, max_speed: 33.33}
  - {x: 0, lane: 2, v: 29, driver: steady, to_lane: 1}
draw:
  cars.1.x: {low: 50, high: 65}
  cars.1.v: {low: 26, high: 32}
  cars.1.accel: {low: -3, high: 3}
  cars.2.x: {low: -85, high: 85}
  cars.2.v: {low: 26, high: 32}
  cars.2.accel: {low: -3, high: 3}
  cars.3.x: {low: -85, high: 85}
  cars.3.v: {low: 26, high: 32}
  cars.3.accel: {low: -3, high: 3}
  cars.4.x: {low: -85, high: 85}
  cars.4.v: {low: 26, high: 32}
  cars.4.accel: {low: -3, high: 3}
  cars.5.x: {low: -85, high: 85}
  cars.5.v: {low: 26, high: 32}
  cars.5.accel: {low: -3, high: 3}
  cars.6.x: {low: -85, high: 85}
  cars.6.v: {low: 26, high: 32}
settings:
  road.lane_width: 3.6
  vehicle.length: 4.92
  vehicle.width: 1.86
  cav.desired_speed: 29
  cav.max_speed: 33.33
  cav.min_accel: -2.94
  cav.max_accel: 2.94
  cav.max_lateral_accel: 2.94
  fallback.max_lateral_accel: 2.94
  anticipating.planned_lateral_accel: 2
  anticipating.max_lateral_accel: 2.94
  guard.others_brake: 3
  guard.others_accel: 3
  manoeuvre.time_limit: 60
