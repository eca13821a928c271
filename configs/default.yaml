# Every setting of safemerge, with its unit and meaning. Symbols are those of docs/method.md.
# To change some, put just those in a file for --config, or give them as --set KEY=VALUE.

road:
  lane_width: 4.0  # [m] l; the slow lane's centre is y = 0, the fast lane's y = l
  shoulder: 1.3  # [m] from the edge of the road to the guard rail

vehicle:  # all four cars
  wheelbase: 2.7  # [m] L_w
  length: 4.5  # [m]
  width: 1.8  # [m]

cav:  # the automated cars, C and 1
  min_speed: 15.0  # [m/s] binds only the paper's controllers
  max_speed: 35.0  # [m/s]
  desired_speed: 30.0  # [m/s] v_d
  min_accel: -7.0  # [m/s²]
  max_accel: 3.3  # [m/s²]
  max_steer: 0.7853981633974483  # [rad] either way
  max_lateral_accel: 20.0  # [m/s²] cap on v²φ/L_w; null for none

safety:
  headway: 0.6  # [s] a: the ellipse's semi-axis along the road, per unit of speed
  clearance: 0.1  # [s] c: its semi-axis across the road, per unit of speed
  gain: 5.0  # [1/s] k: how fast a barrier may fall towards zero
  pairs:  # what differs for one pair, as UC: {gain: 10}; null is as above
    CH: {headway: null, clearance: null, gain: null}  # H, and C's ellipse
    1C: {headway: null, clearance: null, gain: null}  # C, and CAV 1's
    1H: {headway: null, clearance: null, gain: null}  # H, and CAV 1's
    UC: {headway: null, clearance: null, gain: null}  # U, and C's

qp:
  solver: quadprog  # any dense solver that qpsolvers finds installed, such as daqp
  merger_effort: 1.0  # [-] α_C: the cost of C's controls
  partner_effort: 1.0  # [-] α_1: the cost of CAV 1's
  goal_weight:  # [-] p: the cost of missing each Lyapunov goal
    merger_speed: 1.0
    partner_speed: 1.0
    merger_lane: 100.0
    partner_lane: 1.0
  goal_rate:  # [1/s] m: how fast each goal should be approached
    merger_speed: 1.0
    partner_speed: 1.0
    merger_lane: 1.0
    partner_lane: 1.0

events:
  state_box: {x: 0.1, y: 0.02, theta: 0.01, v: 0.25}  # [m, m, rad, m/s] s: how far a state may move
  error_bound: {x: 0.2, y: 0.1, theta: 0.1, v: 1.0}  # [m, m, rad, m/s] w: on H less its model
  rate_bound: {x: 0.5, y: 0.2, theta: 0.1, v: 1.0}  # [m/s, m/s, rad/s, m/s²] ν: on that error's rate
  travelling: true  # boxes move at C's speed at the last event; false fixes them to the road
  max_per_tick: 200  # [events] reaching it is reported like an infeasible QP

fallback:  # the rule that drives a CAV when the QP has no answer
  max_lateral_accel: 8.0  # [m/s²]
  standstill_gap: 2.0  # [m] between bumpers after braking to a stop

manoeuvre:
  time_limit: 15.0  # [s] T_f: the merge is aborted then
  tolerance: 0.3  # [m] ε: C has arrived when this near the fast lane's centre
  run_on: 3.0  # [s] how long a round goes on after that

time_driven:
  period: 0.05  # [s] Δ: between the QPs of both time-driven controllers

anticipating:
  period: 0.1  # [s] between plans
  planned_lateral_accel: 3.0  # [m/s²] the most that a plan asks for
  max_lateral_accel: 8.0  # [m/s²] the most that the safety filter may use
  gap_margin: 2.0  # [m] that a plan leaves beyond each ellipse
  time_cost: 22.0  # [m²/s⁴] the energy that arriving one second sooner is worth
  switch_cost: 10.0  # [m²/s³] how much cheaper another gap must be before C changes its mind
  patience: 2.8  # [s] once H has kept pace with C for this long, CAV 1 slows to let C in ahead of it
  max_jerk: 4.5  # [m/s³] how fast a plan changes its acceleration; the guard and the safety filter act at once
  warning: 0.0  # [s] for which C signals, at least, before it touches the line
  follower_headway: 0.0  # [s] left to a faster car behind at the line, once it has slowed, as in UN R79; 0 for no such rule

guard:  # keeps a car's body clear of all others, under any controller
  enabled: false  # under the CAVs' controller, as --guard sets it; anticipating always has it
  guardian: false  # under H's driver, as --guardian sets it; H's disturbances are then off
  foresight: true  # brake early and gently for a body that is ahead, or heading into the path
  hold: 0.05  # [s] the longest that a guarded control is held
  rate: 5.0  # [1/s] k: how fast a room may shrink, by at most half in one hold
  grip: 8.0  # [m/s²] the v²φ/L_w that straightening counts on; it does not cap a wish
  side_margin: 0.25  # [m] kept between two cars' strips
  gap_margin: 1.0  # [m] kept between bumpers
  brake_share: 0.95  # [-] of its own brakes that the room ahead counts on; the rest is a reserve
  own_reaction: 0.1  # [s] of travel added to its own stopping distance
  others_reaction: 0.5  # [s] that a follower is given before it brakes
  others_brake: 7.7  # [m/s²] β': the hardest that another body brakes
  others_accel: 4.0  # [m/s²] the hardest that another body speeds up
  others_drift: 2.0  # [m/s] how fast another body may move sideways unseen, during the delay
  noise: null  # [m, m/s] the standard deviation to allow for; null follows sensing.noise
  delay: null  # [s] the delay to allow for; null follows sensing.delay
  deviations: 3.0  # [-] how many standard deviations of noise are allowed for

simulation:
  tick: 0.01  # [s] inputs are read and states logged this often

human:  # H's limits
  max_speed: 35.0  # [m/s]
  min_accel: -7.0  # [m/s²]
  max_accel: 3.3  # [m/s²]
  max_steer: 0.7853981633974483  # [rad] either way

disturbance:  # on H's true motion; each is uniform within ± its value
  hold: 0.05  # [s] how long a draw lasts; a whole number of ticks
  scale: 0.1  # [-] σ₁ and σ₂ about 1
  x: 0.7  # [m/s] ε₁
  y: 0.5  # [m/s] ε₂
  theta: 0.5  # [rad/s] ε₃
  v: 0.7  # [m/s²] ε₄
  fade_speed: 5.0  # [m/s] below it the ε fade to nothing, so that a stopped car stays put

sensing:  # of H and the traffic, by the CAVs. Anything but zero is outside the guarantee.
  noise: 0.0  # [m, m/s] standard deviation on x, y and v, and H's ẋ and ẏ, drawn anew each disturbance.hold
  delay: 0.0  # [s] a whole number of ticks

steering:  # the layer between a device and H
  assist: true  # steering asks for a sideways speed; false turns the front wheels directly (for a wheel)
  sideways_speed: 2.0  # [m/s] at full steering
  sideways_accel: 4.5  # [m/s²] how fast that builds and fades
  grip: 8.0  # [m/s²] the most v²φ/L_w that the assist uses
  centring_speed: 0.4  # [m/s] with hands off, a car within a metre of a lane's centre eases onto it
  direct_angle: 0.05  # [rad] φ at full steering, with the assist off
  pedal_time: 0.15  # [s] for a pedal, or direct steering, to go from nothing to full

drivers:  # the scripted ones
  variation: 0.15  # [-] each seed scales the next three by up to this share, either way
  following_gap: 22.0  # [m] kept behind CAV 1
  aggressive_accel: 2.5  # [m/s²] towards human.max_speed
  conservative_brake: 2.5  # [m/s²]
  conservative_speed: 20.0  # [m/s] that it slows to
  hesitant_accel: {low: 1.0, high: 3.0}  # [m/s²] the size of each push or brake
  hesitant_hold: {low: 0.6, high: 1.6}  # [s] how long each lasts
  hesitant_bias: 0.75  # [-] the chance of pushing while behind C, and of braking once level
  random_accel: 1.7  # [m/s²] either way
  random_steer: 0.6283185307179586  # [rad] either way; random-paper only
  random_hold: 0.05  # [s] how long each draw lasts

traffic:  # the cars that follow IDM, and change lane by MOBIL
  desired_speed: 30.0  # [m/s] v₀, of a car on an empty road
  headway: 1.3  # [s] T: the time gap kept behind another
  standstill_gap: 2.0  # [m] s₀, between bumpers
  accel: 1.5  # [m/s²] a: the most that a driver chooses
  comfortable_brake: 2.0  # [m/s²] b
  max_brake: 7.0  # [m/s²] what its brakes can do
  politeness: 0.3  # [-] p: how much others' loss counts against its own gain in a change of lane
  threshold: 0.2  # [m/s²] the least gain for which it changes lane
  safe_brake: 2.5  # [m/s²] the hardest that a change of lane may make anyone brake
  courtesy: 0.5  # [-] the share of drivers who make room for a car that signals for their lane
  variation: 0.15  # [-] each driver's v₀, T, a and b differ by up to this share, either way
  trucks: 0.1  # [-] their share of generated traffic

scenario:  # the start; --scenario replaces this section
  name: paper
  description: The paper's start. C is just ahead of you, and U is closing its lane.
  merger: {x: 20.0, theta: 0.0, v: 25.0}  # [m, rad, m/s] C, in lane 0 unless `lane` or `y` [m] is given
  partner: {x: 50.0, theta: 0.0, v: 29.0}  # CAV 1, in the target lane; or `absent`, as the next two may be
  human: {x: 10.0, theta: 0.0, v: 28.0}  # H, in the target lane
  slow: {x: 60.0, theta: 0.0, v: 20.0}  # U, in C's lane, which keeps its speed
  spread:  # each seed moves every car by up to this much, either way, until the start is safe and feasible
    x: 0.0  # [m]
    v: 0.0  # [m/s]
  lanes: 2  # [-] lane 0 is the rightmost, at y = 0
  target_lane: 1  # [-] where C is going, next to its own lane
  closed: []  # stretches of a lane, each as {lane: 0, from: 250, to: 400} [m]
  cars: []  # other traffic, named T1, T2, …, each as {x: 80, lane: 1, v: 24, length: 12, width: 2.5, driver: idm}
  density: 0.0  # [1/km] generated traffic, in each lane
  draw: {}  # numbers that each seed draws, as merger.v: {low: 0, high: 35}
  endless: false  # true: one merge after another, scored, until manoeuvre.time_limit (docs/highway.md)
