title: Me first
order: 1
scenario: paper
controller: event-triggered
role: aggressive
seed: 1
brief: Race past C, then ease off before the ellipse of the car ahead.
goal:
  measure: mean_speed
  bronze: 30
  silver: 31
  gold: 31.7
  needs: [merged-behind, ellipses-whole, no-contact]
lesson: >
  C never argues: its barrier with you holds it back until you have gone by. CAV 1 has a top speed, so its ellipse is
  yours to respect.
hint: >
  Hold the gas until you are well past C. Then only tap the brake: if you slow down beside C, it cannot get in.
