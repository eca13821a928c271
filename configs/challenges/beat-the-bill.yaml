title: Beat the bill
order: 16
driver: steady
seed: 1
settings: {manoeuvre.run_on: 2}
brief: The paper's controller spends 10.2 of energy to get in. Spend less, before the slow car is in your ellipse.
goal:
  measure: own_energy
  bronze: 10
  silver: 6.5
  gold: 4
  needs: [get-in, ellipses-whole, no-contact]
lesson: >
  Energy is the square of the pedal, summed over time. A little speed shed early opens the same gap as much speed shed
  late.
hint: >
  Tap the brake twice at the start, and then coast. Steer left once H is three lengths ahead.
