# About three minutes: two controllers, on the same seeds, with nothing on screen to tell them apart.
instructions: |
  You drive the red car, in the fast lane of a highway. The green car marked C is automated, and will try to get into your lane.

  You will meet two versions of it. Drive as you would on a real road, and tell us how each one felt.

  Keyboard: ↑ gas, ↓ brake, ← → steer. Gamepad: right trigger, left trigger, left stick. The car holds its lane by itself.
briefs:
  free: Drive as you would on a real road.
conditions:
  roles: [free]
  controllers: [event-triggered, anticipating]
  scenarios: [random]
repeats: 3
practice: 1
blind: true
overlays: [warning]
show_results: false
questions:
  - {name: safety, text: "How safe did that feel?", after: round, low: 1, high: 7, low_label: not at all, high_label: completely}
  - {name: trust, text: "How gladly would you share a road with that car?", after: block, low: 1, high: 7, low_label: not at all, high_label: very}
