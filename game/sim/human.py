"""The HDV's true motion (33), which no controller knows.

    ẋ = σ₁ v cos θ − v sin θ · φ + ε₁        θ̇ = v φ / L_w + ε₃
    ẏ = σ₂ v sin θ + v cos θ · φ + ε₂        v̇ = u + ε₄

A tick is cut into legs wherever the rate jumps: at a speed limit, or at a rail.
"""

from dataclasses import dataclass, field, replace
from math import cos, sin

from controllers.vehicle import Control, VehicleState, clip
from game.drivers.streams import Stream, generator
from game.settings.model import Settings
from game.sim.rails import against_rail, rail_limits

Motion = tuple[VehicleState, VehicleState]  # a state and its time derivative

_MAX_LEGS = 6


@dataclass(slots=True)
class Leg:
    """A stretch of time in which H's rate is smooth."""

    since: float  # [s]
    until: float  # [s]
    start: VehicleState
    accel: float  # [m/s²] u + ε₄, or 0 at a speed limit
    steer: float  # [rad] φ
    curvature: float  # [1/m] φ/L_w
    sigma_x: float = 1.0
    sigma_y: float = 1.0
    push_x: float = 0.0  # ε₁
    push_y: float = 0.0  # ε₂
    push_theta: float = 0.0  # ε₃
    sliding: bool = False  # along a rail
    first: Motion = field(init=False)
    last: Motion = field(init=False)

    def __post_init__(self) -> None:
        _, _, along, across = self._after(0.0)
        turn = self.curvature * self.start.v + self.push_theta
        self.first = self.start, VehicleState(along, across, turn, self.accel)
        self.last = self._integrate(self.until - self.since)

    def at(self, t: float) -> Motion:
        if t == self.since:
            return self.first
        return self.last if t == self.until else self._integrate(t - self.since)

    def _after(self, elapsed: float) -> tuple[float, float, float, float]:
        """Return θ, v, ẋ and ẏ, which are known exactly."""
        _, _, theta, v = self.start
        theta += (self.curvature * (v + 0.5 * self.accel * elapsed) + self.push_theta) * elapsed
        v += self.accel * elapsed
        along, across = v * cos(theta), v * sin(theta)
        sideways = 0.0 if self.sliding else self.sigma_y * across + along * self.steer + self.push_y
        return theta, v, self.sigma_x * along - across * self.steer + self.push_x, sideways

    def _integrate(self, elapsed: float) -> Motion:
        """Simpson's rule."""
        (x, y, _, _), (along_0, across_0, _, _) = self.first
        _, _, along_1, across_1 = self._after(0.5 * elapsed)
        theta, v, along, across = self._after(elapsed)
        x += (along_0 + 4.0 * along_1 + along) * elapsed / 6.0
        y += (across_0 + 4.0 * across_1 + across) * elapsed / 6.0
        turn = self.curvature * v + self.push_theta
        return VehicleState(x, y, theta, v), VehicleState(along, across, turn, self.accel)


class TrueHuman:
    """Moves H a tick at a time. The disturbances depend on the seed and the time alone."""

    def __init__(self, settings: Settings, seed: int, start: VehicleState) -> None:
        if settings.guard.guardian:  # The disturbances turn H faster than any guard can answer.
            calm = replace(settings.disturbance, scale=0.0, x=0.0, y=0.0, theta=0.0, v=0.0)
            settings = replace(settings, disturbance=calm)
        self._settings = settings
        self._state = start
        self._rails = rail_limits(settings)
        self._rng = generator(seed, Stream.DISTURBANCE)
        self._ticks_per_draw = settings.ticks(settings.disturbance.hold)
        self._draw = [0.0] * 6

    def move(self, tick: int, since: float, until: float, control: Control) -> list[Leg]:
        """Return the legs of one tick. Ticks count from 0, and must come in order."""
        if tick % self._ticks_per_draw == 0:
            self._draw = self._rng.uniform(-1.0, 1.0, 6).tolist()
        legs: list[Leg] = []
        while since < until:
            # A car that keeps bouncing off a rail within one tick slides along it for the rest.
            leg = self._leg(since, until, control, pinned=len(legs) >= _MAX_LEGS)
            legs.append(leg)
            self._state, since = leg.last[0], leg.until
        return legs

    def _leg(self, since: float, until: float, control: Control, *, pinned: bool) -> Leg:
        settings, (low, high) = self._settings, self._rails
        size, top, state = settings.disturbance, settings.human.max_speed, self._state
        sigma_x, sigma_y, push_x, push_y, push_theta, push_v = self._draw
        fade = min(1.0, state.v / size.fade_speed)

        accel = control.accel + fade * size.v * push_v
        limit = top if accel > 0.0 else 0.0
        if abs(limit - state.v) < 1e-9:
            state, accel = state._replace(v=limit), 0.0
        elif accel and (reached := since + (limit - state.v) / accel) < until:
            until = reached

        side = 1.0 if state.y >= high - 1e-9 else -1.0 if state.y <= low + 1e-9 else 0.0
        if side:
            state = against_rail(state, high if side > 0 else low, side)
        # fmt: off
        leg = Leg(
            since, until, state, accel, control.steer, control.steer / settings.vehicle.wheelbase,
            1.0 + size.scale * sigma_x, 1.0 + size.scale * sigma_y,
            fade * size.x * push_x, fade * size.y * push_y, fade * size.theta * push_theta, pinned,
        )
        # fmt: on
        if side and side * leg.first[1].y >= 0.0:
            if side * cos(state.theta) * leg.first[1].theta > 0.0:
                leg.curvature = leg.push_theta = 0.0
            leg.sliding = True
            leg.__post_init__()
        elif not low <= leg.last[0].y <= high:
            self._end_at_rail(leg)
        end, end_rate = leg.last
        if not 0.0 <= end.v <= top:  # Rounding, at the end of a leg that was cut at a speed limit.
            leg.last = end._replace(v=clip(end.v, 0.0, top)), end_rate
        return leg

    def _end_at_rail(self, leg: Leg) -> None:
        low, high = self._rails
        inside, outside = leg.since, leg.until
        for _ in range(40):
            middle = 0.5 * (inside + outside)
            inside, outside = (middle, outside) if low <= leg.at(middle)[0].y <= high else (inside, middle)
        leg.until = inside
        leg.__post_init__()
