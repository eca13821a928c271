name: roadworks
description: The left lane is closed ahead. C must zip into yours, to the right.
lanes: 2
target_lane: 0
closed: [{lane: 1, from: 260, to: 460}]
merger: {x: 20.0, lane: 1, v: 17.0}
human: {x: 12.0, lane: 0, v: 17.0}
partner: absent
slow: absent
density: 22
settings: {cav.desired_speed: 20, traffic.desired_speed: 20, drivers.conservative_speed: 13, manoeuvre.time_limit: 45}
