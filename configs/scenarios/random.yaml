name: random
description: A new start every round, always safe and feasible.
spread: {x: 10.0, v: 3.0}
