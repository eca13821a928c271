"""The guard: for each body it chooses a room to keep, and turns those into an interval for each control."""

from collections.abc import Iterable, Iterator
from math import cos, inf, isfinite, isnan, remainder, tau
from typing import Any, SupportsFloat

from controllers.bodies import LONGEST, Body, as_body
from controllers.guard.allowed import Allowed, End, Reason
from controllers.guard.braking import free_distance, most_accel
from controllers.guard.conduct import Slowing, most_accel_for_speed, most_drift
from controllers.guard.foresight import Foresight, sight
from controllers.guard.rooms import DEFAULT_CAV, Rooms
from controllers.guard.steering import Sweep
from controllers.settings import ControlSettings
from controllers.vehicle import Control, clip, stopping_distance

_EDGE: Reason = ("edge", "")
_CONDUCT: Reason = ("conduct", "")
_LEFT, _RIGHT = 1, -1
_ROUNDING = 1e-9  # [m] A room that has been used up exactly may come out this far below zero.
_LEAST_MARGIN = 1e-6  # [m] across. With none at all, two cars would halve their distance until they touched.
_MOST_ACROSS = 0.25  # of a room in one hold. Any more, and two cars that ask by turns could both spend the same room.
_SPEEDING = 1.2  # `reach` is for speeds up to this many times cav.max_speed.


class Guard:
    """Keeps one car's body clear of all others, whatever its nominal control, which is called its wish here.

    It is a safety filter with a backup manoeuvre, and remembers nothing between calls.
    """

    def __init__(self, settings: ControlSettings | None = None, *, exact: bool = False, foresight: bool = True) -> None:
        """With `exact` it sees the others as they are, but still allows for their seeing it late.

        A planner that looks ahead by itself passes `foresight=False`, which overrides guard.foresight.
        """
        self.rooms = Rooms(settings, exact=exact)
        self._foresees = foresight and self.rooms.guard.foresight
        self._top = _SPEEDING * self.rooms.cav.max_speed
        # [m] A body matters only if some part of it is within this distance of the car's centre, along the road.
        self.reach = self._reach(self._top)

    def reach_at(self, v: float) -> float:
        """Return `reach`, or more for a car that began faster than `reach` allows for [m]."""
        return self._reach(v) if v > self._top else self.reach

    def _reach(self, v: float) -> float:
        rooms, hold = self.rooms, self.rooms.guard.hold
        ahead = free_distance(rooms, v, hold, _share(rooms, hold)) + rooms.gap_ahead(0.0, 0.0)
        follower = max(v, _SPEEDING * DEFAULT_CAV.max_speed)  # A slow car's traffic need not be slow.
        behind = rooms.gap_behind(0.0, follower, hold)
        return max(ahead, behind, sight(rooms) if self._foresees else 0.0) + LONGEST / 2

    def filter(
        self,
        me: Iterable[Any],
        others: Iterable[Iterable[Any]],
        wish: Iterable[SupportsFloat],
        edges: Iterable[SupportsFloat] | None = None,
        hold: SupportsFloat | None = None,
    ) -> Control:
        """Return the allowed (accel, steer) that is nearest to the wish. The arguments are those of `limits`."""
        wish = tuple(wish)
        return self.limits(me, others, wish, edges, hold).clip(wish)

    def limits(
        self,
        me: Iterable[Any],
        others: Iterable[Iterable[Any]],
        wish: Iterable[SupportsFloat],
        edges: Iterable[SupportsFloat] | None = None,
        hold: SupportsFloat | None = None,
    ) -> Allowed:
        """Return the controls that are safe for the next `hold` seconds, guard.hold by default.

        Each body is a Body, or its six numbers. `edges` are the road's lowest and highest y [m].
        The wish only decides which room is kept, and how braking and steering are shared, where there is a choice.
        """
        hold = self.rooms.guard.hold if hold is None else float(hold)
        right, left = (-inf, inf) if edges is None else map(float, edges)
        if not 0.0 < hold < inf:
            raise ValueError(f"hold must be a time above zero, not {hold}")
        if not right < left:
            raise ValueError(f"edges must be (the lowest y, the highest y), not ({right}, {left})")
        me, cav = as_body(me), self.rooms.cav
        if not isfinite(sum(me[:6])):
            stop = Control(cav.min_accel, 0.0)
            return Allowed((stop.accel, stop.accel), (0.0, 0.0), stop, ("ahead", ""), _EDGE, _EDGE)
        if me.v < 0.0 or abs(me.theta) > tau / 2:
            me = me._replace(theta=remainder(me.theta, tau), v=max(me.v, 0.0))
        step = _Step(self.rooms, me, Control(*map(float, wish)), hold, (right, left))
        if self._foresees:
            others = [each if type(each) is Body else as_body(each) for each in others]
            step.look_ahead(Foresight(self.rooms, me, self.reach_at(me.v)), others)
        for other in step.near(others):
            step.keep_clear_of(other)
        return step.allowed()


def _share(rooms: Rooms, hold: float) -> float:
    """Return how much of a room one hold may use."""
    return min(rooms.guard.rate * hold, 0.5)


class _Step:
    """The limits for one hold, as they tighten body by body."""

    def __init__(self, rooms: Rooms, me: Body, nominal: Control, hold: float, edges: tuple[float, float]) -> None:
        self._rooms, self._me, self._nominal, self._hold = rooms, me, nominal, hold
        self._share = _share(rooms, hold)
        self._low, self._high = rooms.strip(me)
        self._accel, self._drift = End(rooms.cav.max_accel), most_drift(rooms, me, hold)
        self._limit_accel(most_accel_for_speed(rooms, me, hold), _CONDUCT)
        self._margin = margin = max(rooms.guard.side_margin, _LEAST_MARGIN)
        self._room = {  # [m] the least room across that is kept, on each side
            _LEFT: End(edges[1] - self._high - margin, _EDGE),
            _RIGHT: End(self._low - edges[0] - margin, _EDGE),
        }

    def look_ahead(self, foresight: Foresight, others: Iterable[Body]) -> None:
        for other in others:
            if isfinite(sum(other[:6])) and (most := foresight.most_accel(other)) < self._accel.value:
                self._limit_accel(float(most), ("ahead", other.name))

    def near(self, others: Iterable[Iterable[Any]]) -> Iterator[Body]:
        """Yield the bodies but for those that a rough bound shows to be ahead with room to spare."""
        rooms, me = self._rooms, self._me
        free = rooms.nose(me) + rooms.gap_ahead(0.0, 0.0) + free_distance(rooms, me.v, self._hold, self._share)
        nose = rooms.nose(me) + rooms.error
        for each in others:
            other = each if isinstance(each, tuple) else tuple(each)
            x, _, theta, v, length, width = other[:6]
            if isfinite(theta):
                size, speed = 0.5 * (float(length) + float(width)) + rooms.wheelbase, float(v) * cos(theta)
                if x - size > nose and speed >= 0.0 and x - size + rooms.shortest_stop(speed) > free:
                    continue
            yield as_body(other)

    def keep_clear_of(self, other: Body) -> None:
        """Choose the room to keep to one body, and tighten the limits to keep it."""
        rooms, me = self._rooms, self._me
        if not isfinite(sum(other[:6])):  # It could be anywhere.
            self._limit_accel(-inf, ("ahead", other.name))
            for side in self._room:
                self._limit_side(side, 0.0, ("across", other.name))
            return
        in_front = other.x > me.x
        if not in_front and rooms.behind(me, other, self._hold) >= 0.0 and rooms.can_be_followed(me, other, self._hold):
            return
        low, high = rooms.others_strip(other)
        side, apart = (_LEFT, low - self._high) if low + high > self._low + self._high else (_RIGHT, self._low - high)
        doubt = rooms.side_doubt(other)
        across = apart - doubt - self._margin
        if across >= self._room[side].value >= 0.0:  # Something nearer on that side already keeps us from it.
            return
        if across >= -_ROUNDING:
            if in_front and self._follows(other, side, across):
                return
        else:
            # Nobody passes by a hair, unless they are alongside already.
            grazing = apart < 0.5 * self._margin and other.x - other.extent()[0] > rooms.nose(me)
            # If sensing leaves it open that the room ahead is the last one, it must be kept.
            if (in_front and apart < 0.0) or grazing or rooms.may_stop_behind(me, other):
                self._limit_accel(most_accel(rooms, me, other, self._hold, self._share), ("ahead", other.name))
            if rooms.ahead(me, other) >= rooms.swing(other):
                return
        # Wherever the body is now, it is within its strip and the doubt. So it may be clear of ours on these sides:
        width = min(other.width, 2 * other.extent()[1])
        clear = {_LEFT: high + doubt - width >= self._high, _RIGHT: low - doubt + width <= self._low}
        if any(clear.values()) or not self._in_line(other):
            reason: Reason = ("behind" if self._wholly_behind(other) else "across", other.name)
            self._limit_side(side, across, reason)
            if clear[-side]:
                self._limit_side(-side, across, reason)

    def allowed(self) -> Allowed:
        """Return the intervals that keep every chosen room."""
        cav = self._rooms.cav
        slack = {side: self._slack(room.value) for side, room in self._room.items()}
        reasons = {side: _CONDUCT if slack[side] == self._drift else self._room[side].reason for side in slack}
        sweeps = {side: self._sweep(side) for side in slack}
        for side in slack:
            if not sweeps[side].can_speed_up(slack[side]):
                self._limit_accel(0.0, reasons[side])
                sweeps = {side: self._sweep(side) for side in slack}
        ends = {}
        for side, sweep in sweeps.items():
            end = End(cav.max_steer)
            for steer, reason in (
                (sweep.most_turn(), _EDGE),
                (sweep.most_steer(slack[side]), reasons[side]),
                (-sweeps[-side].least_steer(slack[-side]), reasons[-side]),
            ):
                if steer < end.value:
                    end = End(steer, reason)
            ends[side] = End(max(end.value, sweep.straighten()), end.reason)
        brake = self._share_grip(ends, sweeps)
        return Allowed(
            accel=(brake, self._accel.value),
            steer=(0.0 - ends[_RIGHT].value, ends[_LEFT].value),
            escape=Control(brake, sweeps[_LEFT].straighten()),
            accel_reason=self._accel.reason,
            right_reason=ends[_RIGHT].reason,
            left_reason=ends[_LEFT].reason,
            brake_reason=_CONDUCT if brake > cav.min_accel else None,
        )

    def _share_grip(self, ends: dict[int, End], sweeps: dict[int, Sweep]) -> float:
        """Return the hardest braking, and narrow the steering to what it leaves of β'.

        Braking comes first. Only what neither the wish nor a room asks for is given up to the wish's steering.
        """
        least, (accel, steer) = self._rooms.cav.min_accel, self._nominal
        slowing = Slowing(self._rooms, self._me, self._accel.value, self._hold)
        if not isnan(accel + steer):
            steer = clip(steer, -ends[_RIGHT].value, ends[_LEFT].value)
            least = max(least, min(slowing.least_accel(steer), accel, self._accel.value, 0.0))
        for side, end in ends.items():
            if (most := max(slowing.most_steer(side, least), sweeps[side].straighten())) < end.value:
                ends[side] = End(most, _CONDUCT)
        return least

    def _follows(self, other: Body, side: int, across: float) -> bool:
        """Keep the room ahead to a body that also has a room across, if that suits the wish better. Tell if so."""
        rooms, cav = self._rooms, self._rooms.cav
        if rooms.ahead(self._me, other) < rooms.swing(other):
            return False
        most = most_accel(rooms, self._me, other, self._hold, self._share)
        if most >= cav.max_accel:
            return True
        steer = clip(side * self._nominal.steer, -cav.max_steer, cav.max_steer)
        # If the wish keeps neither room, lifting off is better than being steered, and being steered than braking.
        if most < min(self._nominal.accel, 0.0) or self._sweep(side).keeps(steer, self._slack(across)):
            return False
        self._limit_accel(most, ("ahead", other.name))
        return True

    def _in_line(self, other: Body) -> bool:
        """Tell whether one body is surely in the other's path already, so that steering takes nothing from it."""
        me, (along, across) = self._me, other.extent()
        if abs(other.y - me.y) + self._rooms.side_doubt(other) >= me.extent()[1] + across:
            return False
        if other.x - along - self._rooms.error > self._rooms.nose(me):
            return True
        # A follower that is too late to brake has only a swerve left, which steering towards it would take.
        gap, closing = me.x - me.extent()[0] - other.x - along, max(other.v - me.v, 0.0)
        return self._wholly_behind(other) and gap >= stopping_distance(closing, -self._rooms.cav.min_accel)

    def _wholly_behind(self, other: Body) -> bool:
        return other.x + other.extent()[0] + self._rooms.unseen_advance(other) < self._me.x - self._me.extent()[0]

    def _sweep(self, side: int) -> Sweep:
        return Sweep(self._rooms, self._me, side * self._me.theta, self._accel.value, self._hold)

    def _slack(self, room: float) -> float:
        """Return how far the strip may move into a room across [m]. With none left, it may come no nearer."""
        return min(min(self._share, _MOST_ACROSS) * max(room, 0.0), self._drift)

    def _limit_accel(self, accel: float, reason: Reason | None) -> None:
        # A car at rest needs no brakes to stay there.
        accel = max(accel, self._rooms.cav.min_accel if self._me.v > 0.0 else 0.0)
        if accel < self._accel.value:
            self._accel = End(accel, reason)

    def _limit_side(self, side: int, room: float, reason: Reason) -> None:
        if room < self._room[side].value:
            self._room[side] = End(room, reason)
