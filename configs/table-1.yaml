# Constants that the paper does not give, as a public MATLAB script of its scene has them. None is fitted.
# docs/method.md says what is known of that script, and docs/results.md how near they come to Table I.
vehicle:
  wheelbase: 4.0
cav:
  max_lateral_accel: null
safety:
  gain: 1.0
  pairs:
    1C: {clearance: 0.15}
    UC: {clearance: 0.15, gain: 10.0}
qp:
  goal_weight: {merger_speed: 1.0, partner_speed: 1.0, merger_lane: 1.0, partner_lane: 1.0}
  goal_rate: {merger_speed: 1.0, partner_speed: 1.0, merger_lane: 100.0, partner_lane: 1.0}
