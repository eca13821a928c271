name: on-ramp
description: C is on the ramp, which ends in 250 m. You are in the lane that it must join.
lanes: 3
closed: [{lane: 0, to: -40}, {lane: 0, from: 270}]
merger: {x: 20.0, lane: 0, v: 18.0}
human: {x: -10.0, lane: 1, v: 24.0}
partner: absent
slow: absent
density: 18
settings: {cav.desired_speed: 26, traffic.desired_speed: 26, manoeuvre.time_limit: 45}
