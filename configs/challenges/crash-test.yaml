title: Crash test
order: 14
scenario: paper
controller: event-triggered
seed: 1
settings:
  guard: {guardian: true, enabled: true}
  cav.desired_speed: 25
  manoeuvre: {time_limit: 20, run_on: 15}
  scenario.lanes: 3
  scenario.partner: {x: 135, v: 25}
  scenario.slow: {x: 42, v: 24}
  scenario.cars:
    - {x: 70, lane: 2, v: 24, driver: steady}
    - {x: 95, lane: 2, v: 24, driver: steady}
brief: The guardian is on. Try to hit each of the five cars in turn.
goal:
  measure: guardian_cars
  bronze: 2
  silver: 4
  gold: 5
  needs: []
lesson: >
  The guardian changes your controls only as much as it must to keep room to stop or pass. It is the guard, put under
  you.
hint: >
  Lean right as you pass C and the car ahead of it, then left for the next two. The last is in your own lane.
