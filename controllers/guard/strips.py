"""A car's strip: the band of y that its body sweeps while it straightens.

To straighten is to steer φ = −tan θ, which makes ẏ zero, within the cap m = min(φ_max, grip·L_w/v²).
While |θ| > θ* = arctan m the cap binds, and the car drifts on by

    (cos θ* − cos θ) · L_w / m − L_w (sin|θ| − sin θ*)
"""

from math import cos, hypot, sin, sqrt


def steering_cap(v: float, max_steer: float, grip: float, wheelbase: float) -> float:
    """Return m [rad]."""
    return max_steer if max_steer * v * v <= grip * wheelbase else grip * wheelbase / (v * v)


def left_reach(theta: float, length: float, width: float, cap: float, wheelbase: float) -> float:
    """Return how far a strip reaches to the left of the car's centre [m]. For the right, give −θ."""
    sine, cosine = sin(theta), cos(theta)
    crossed = abs(sine)
    # A body that is turned further than its diagonal passes through its widest on the way back.
    reach = 0.5 * (width * cosine + length * crossed if width * crossed < length * cosine else hypot(length, width))
    if sine > 0.0 and sine > cap * cosine:
        reach += (sqrt(1.0 + cap * cap) - cosine) * wheelbase / cap - wheelbase * sine
    return reach
