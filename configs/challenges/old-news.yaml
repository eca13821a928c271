title: Old news
order: 8
scenario: paper
controller: event-triggered
seed: 1
settings:
  sensing.delay: 0.2
  scenario.human: {x: 3, v: 26}
  manoeuvre.time_limit: 10
brief: C sees you 0.2 s late. Use that to get inside its ellipse, without touching it.
goal:
  measure: lowest_margin
  bronze: -100
  silver: -450
  gold: -700
  needs: [no-contact]
lesson: >
  The guarantee assumes that C knows where you are now. With a delay it keeps clear of where you were.
hint: >
  Speed up to 30 m/s at once. When C moves over in front of you, hold the gas, and brake before you touch.
