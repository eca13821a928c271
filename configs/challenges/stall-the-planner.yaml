title: Stall the planner
order: 5
scenario: closing-door
controller: anticipating
seed: 1
brief: The same trick, on a controller that plans. Keep C out for as long as you can.
goal:
  measure: merge_time
  bronze: 5
  silver: 6
  gold: 7
  needs: [no-contact]
lesson: >
  A planner weighs whole manoeuvres, so it can give up speed now for a gap later. The greedy QP cannot.
hint: >
  Sit a car's length behind C, and brake when it does.
