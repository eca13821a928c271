# Each seed draws until every pair of cars has a room: one could stop for the other, or they are side by side.
name: wide
description: Any start. C from rest to top speed, U parked or moving, with traffic or without.
draw:
  merger.v: {low: 0, high: 35}
  slow.x: {low: 30, high: 220}
  slow.v: {low: 0, high: 25, chance: 0.8}
  human.x: {low: -60, high: 60}
  human.v: {low: 5, high: 35}
  partner.x: {low: 30, high: 140}
  partner.v: {low: 10, high: 35}
  density: {low: 5, high: 25, chance: 0.5}
slow: {v: 0.0}
settings: {manoeuvre.time_limit: 30}
