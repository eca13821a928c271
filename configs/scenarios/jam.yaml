name: jam
description: Everyone is crawling, and the gaps are shorter than a car. C needs your lane all the same.
lanes: 3
merger: {x: 20.0, lane: 0, v: 5.0}
human: {x: 14.0, lane: 1, v: 5.0}
partner: absent
slow: absent
density: 70
settings: {cav.desired_speed: 13, traffic.desired_speed: 15, drivers.conservative_speed: 3, manoeuvre.time_limit: 60}
