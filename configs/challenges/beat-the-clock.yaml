title: Beat the clock
order: 15
driver: aggressive
seed: 1
settings: {manoeuvre.run_on: 2}
brief: The paper's controller gets in after 5.3 s. Be quicker, and let nobody into your ellipse.
goal:
  measure: own_time
  bronze: 5.3
  silver: 4.3
  gold: 3.6
  needs: [get-in, ellipses-whole, no-contact]
  at_least: {own_lowest_speed: 18}
lesson: >
  The QP looks no further than the next event, so it holds its speed and waits for H to pass. A driver who looks ahead
  gives up speed first, and the gap comes sooner.
hint: >
  Brake at once for half a second. Steer left while H is still going by: you need two seconds to get across.
