# Makes `anticipating` change lane within the limits of UN R79, category C. We claim no compliance.
# docs/results.md says how well they are kept, and what that costs in time.
anticipating:
  planned_lateral_accel: 1.0  # The safety filter may still use anticipating.max_lateral_accel.
  max_jerk: 2.5
  warning: 3.1
  follower_headway: 1.1
