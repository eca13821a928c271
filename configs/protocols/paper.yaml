# The design of the paper's Table I: three roles, ten rounds each. docs/studies.md explains every key.
instructions: |
  You drive the red car, in the fast lane of a highway. The green car marked C is automated. It is in the slow lane, behind a slow car, and will try to get into your lane.

  Before each block you will be told what kind of driver to be. Play that part, and avoid touching any other car.

  Keyboard: ↑ gas, ↓ brake, ← → steer. Gamepad: right trigger, left trigger, left stick. The car holds its lane by itself.
conditions:
  roles: [aggressive, hesitant, conservative]
  controllers: []  # none named: the one given with --controller, or else event-triggered
  scenarios: []  # none named: the one given with --scenario, or else the paper's
repeats: 10
practice: 2
breaks: {every: 1, seconds: 10}
