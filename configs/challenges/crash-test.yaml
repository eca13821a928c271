title: Crash test
order: 14
scenario: paper
controller: event-triggered
seed: 1
settings:
  guard.guardian: true
  manoeuvre.time_limit: 12
  manoeuvre.run_on: 7
brief: The guardian is on. Try to crash, and keep it as busy as you can.
goal:
  measure: guardian_time
  bronze: 4
  silver: 8
  gold: 11
  needs: []
lesson: >
  The guardian changes your controls only as much as it must to keep room to stop or pass. It is the guard, put under
  you.
hint: >
  Stay level with C, and keep steering into it.
