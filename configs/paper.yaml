# The thresholds as the paper prints them: small boxes, fixed to the road, and no cap on lateral acceleration.
cav:
  max_lateral_accel: null
events:
  state_box: {x: 0.01, y: 0.005, theta: 0.01, v: 1.0}
  travelling: false
