name: parked-car
description: U has broken down in C's lane. Block C, and see whether it stops in time.
slow: {x: 140.0, v: 0.0}
settings: {manoeuvre.time_limit: 25}
