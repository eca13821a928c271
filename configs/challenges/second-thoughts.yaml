title: Second thoughts
order: 2
scenario: paper
controller: event-triggered
role: hesitant
seed: 1
brief: Speed up and back off by turns, but let C in before time runs out.
goal:
  measure: changes_of_mind
  bronze: 2
  silver: 5
  gold: 8
  needs: [merged, ellipses-whole, no-contact]
lesson: >
  C is never told what kind of driver you are. It adapts a model to how you move, and solves its QP again whenever you
  stray from that.
hint: >
  Swap gas and brake a little faster than once a second, staying beside C. After 7 s or so, brake and let it in.
