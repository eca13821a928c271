# The random test of He, Zeng, Zhang and Sreenath, "Rule-Based Safety-Critical Control Design using Control Barrier
# Functions with Application to Autonomous Lane Change" (2021), with the ranges of their public test script.
# random-highway.yaml gives their rule for success, and says where this differs.
name: random-urban
description: A town road with six cars that react to nothing, and 0.3 g to merge with.
lanes: 3
merger: {x: 0, lane: 0, v: 13}
partner: absent
human: absent
slow: absent
cars:  # The places and speeds are drawn below.
  - {x: 25, lane: 0, v: 13, driver: steady, min_speed: 12, max_speed: 16.67}
  - {x: -50, lane: 1, v: 13, driver: steady, min_speed: 12, max_speed: 16.67}
  - {x: -25, lane: 1, v: 13, driver: steady, min_speed: 12, max_speed: 16.67}
  - {x: 25, lane: 1, v: 13, driver: steady, min_speed: 12, max_speed: 16.67}
  - {x: 50, lane: 1, v: 13, driver: steady, min_speed: 12, max_speed: 16.67}
  - {x: 0, lane: 2, v: 13, driver: steady, to_lane: 1}
draw:
  cars.1.x: {low: 25, high: 40}
  cars.1.v: {low: 11, high: 15}
  cars.1.accel: {low: -2, high: 2}
  cars.2.x: {low: -50, high: 50}
  cars.2.v: {low: 11, high: 15}
  cars.2.accel: {low: -2, high: 2}
  cars.3.x: {low: -50, high: 50}
  cars.3.v: {low: 11, high: 15}
  cars.3.accel: {low: -2, high: 2}
  cars.4.x: {low: -50, high: 50}
  cars.4.v: {low: 11, high: 15}
  cars.4.accel: {low: -2, high: 2}
  cars.5.x: {low: -50, high: 50}
  cars.5.v: {low: 11, high: 15}
  cars.5.accel: {low: -2, high: 2}
  cars.6.x: {low: -50, high: 50}
  cars.6.v: {low: 11, high: 15}
settings:
  road.lane_width: 3.0
  vehicle.length: 4.92
  vehicle.width: 1.86
  cav.min_speed: 0
  cav.desired_speed: 13
  cav.max_speed: 16.67
  cav.min_accel: -2.94
  cav.max_accel: 2.94
  cav.max_lateral_accel: 2.94
  fallback.max_lateral_accel: 2.94
  anticipating.planned_lateral_accel: 2
  anticipating.max_lateral_accel: 2.94
  guard.others_brake: 3
  guard.others_accel: 2
  manoeuvre.time_limit: 60
