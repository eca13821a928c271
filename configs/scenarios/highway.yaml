name: highway
description: An endless road, on which one automated car after another needs your lane. Go far, and touch nothing.
endless: true
lanes: 4  # Lanes 1 to 3 are the road. Lane 0 is open only where it is an on-ramp.
target_lane: 2
merger: {x: 22.0, lane: 1, v: 24.0}
human: {x: 0.0, lane: 2, v: 25.0}
partner: absent
slow: absent
density: 12  # at the start
settings: {cav.desired_speed: 28, traffic.desired_speed: 28, manoeuvre.time_limit: 600}
closed:
  # An on-ramp of 340 m every 1.5 km, for as far as H can drive in ten minutes
  - {lane: 0, to: 700}
  - {lane: 0, from: 1040, to: 2200}
  - {lane: 0, from: 2540, to: 3700}
  - {lane: 0, from: 4040, to: 5200}
  - {lane: 0, from: 5540, to: 6700}
  - {lane: 0, from: 7040, to: 8200}
  - {lane: 0, from: 8540, to: 9700}
  - {lane: 0, from: 10040, to: 11200}
  - {lane: 0, from: 11540, to: 12700}
  - {lane: 0, from: 13040, to: 14200}
  - {lane: 0, from: 14540, to: 15700}
  - {lane: 0, from: 16040, to: 17200}
  - {lane: 0, from: 17540, to: 18700}
  - {lane: 0, from: 19040, to: 20200}
  - {lane: 0, from: 20540, to: 21700}
  - {lane: 0, from: 22040}
  # Roadworks every 3 km, on the left and on the right by turns
  - {lane: 3, from: 1650, to: 1900}
  - {lane: 1, from: 4650, to: 4900}
  - {lane: 3, from: 7650, to: 7900}
  - {lane: 1, from: 10650, to: 10900}
  - {lane: 3, from: 13650, to: 13900}
  - {lane: 1, from: 16650, to: 16900}
  - {lane: 3, from: 19650, to: 19900}
