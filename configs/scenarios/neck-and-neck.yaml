name: neck-and-neck
description: You and C are level, at the same speed. Who blinks first?
merger: {x: 20.0, v: 27.0}
human: {x: 20.0, v: 27.0}
partner: {x: 62.0, v: 29.0}
slow: {x: 85.0, v: 20.0}
