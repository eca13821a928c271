title: Stall the planner
order: 5
scenario: closing-door
controller: anticipating
seed: 1
settings:
  manoeuvre: {time_limit: 9, run_on: 2}
brief: This controller plans. Keep C waiting for as long as you dare, but it must be in by 9 s.
goal:
  measure: merge_time
  bronze: 5
  silver: 6
  gold: 7
  needs: [merged, no-contact]
lesson: >
  A planner weighs whole manoeuvres, so it waits in its own lane and gives up speed now for a gap later. The greedy QP
  cannot.
hint: >
  Brake as you draw level, and stay beside C. It needs about 3 s to get in, so open a gap after 4 or 5 s.
