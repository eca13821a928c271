name: overtaken
description: C is faster and wants to pass you on the inside before it reaches U.
merger: {x: 10.0, v: 29.0}
human: {x: 20.0, v: 23.0}
partner: {x: 75.0, v: 29.0}
slow: {x: 95.0, v: 20.0}
