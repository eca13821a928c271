name: closing-door
description: You come up fast from behind. Can you shut the gap before C takes it?
merger: {x: 28.0, v: 24.0}
human: {x: 4.0, v: 32.0}
partner: {x: 70.0, v: 30.0}
slow: {x: 75.0, v: 20.0}
