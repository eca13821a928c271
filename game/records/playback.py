"""An episode that can take ticks from a log, where the controller or the guard that made them has been revised."""

from controllers.roles import HUMAN, MERGER, PARTNER
from controllers.scene import Scene
from controllers.vehicle import lateral_accel
from game.drivers.steering import Command, DeviceInput
from game.records.reader import Commands
from game.sim.driven import Applied, DrivenCar
from game.sim.episode import Episode
from game.sim.frame import Frame, Handover
from game.sim.human import Leg

_FROM_THE_CONTROLLER = ("estimate", "held_by", "plan", "guarded", "merger_wish")


class Playback(Episode):
    """All that is not taken from the log runs as ever. `step` goes on live from wherever `follow` left off."""

    _cavs: Frame | None = None
    _guardian: Frame | None = None

    def follow(self, commands: Commands, cavs: Frame | None, guardian: Frame | None = None) -> Frame:
        """Advance one tick. With cavs, the CAVs go where that frame has them; with either, H gets its control."""
        self._cavs, self._guardian = cavs, (cavs or guardian) if self._settings.guard.guardian else None
        frame = self.step(*commands)
        self._cavs = self._guardian = None
        return frame

    def _drive(self, car: DrivenCar, command: Command) -> Applied:
        if (logged := self._guardian) is None:
            return super()._drive(car, command)
        nominal = car.nominal(command, self.scene)
        control = self._settings.human.clip(logged.human_control) if logged.human_wish else nominal
        device_input = command if isinstance(command, DeviceInput) else None
        guarded = tuple(each for each in logged.guarded if each.car == HUMAN)
        return Applied(control, None if control == nominal else nominal, device_input, guarded)

    def _move_cavs(self, end: float, legs: list[Leg]) -> None:
        if (logged := self._cavs) is None:
            super()._move_cavs(end, legs)
            return
        stepper = self._active.stepper
        moved = stepper.moved(stepper.scene, legs[-1] if legs else None, logged.t)
        cars = moved.cars | {MERGER: logged.handover.former if logged.handover else logged.merger}
        cars |= {PARTNER: logged.partner} if logged.partner else {}
        stepper.scene = Scene.of(moved.t, cars, moved.human_rate, moved.others, moved.road)
        stepper.merger_control, stepper.partner_control = logged.merger_control, logged.partner_control
        stepper.events, stepper.feasible, stepper.fallback = list(logged.events), logged.feasible, logged.fallback
        self._tally(logged)

    def _tally(self, logged: Frame) -> None:
        """Take from a log's tick all that was found between ticks."""
        tally = self._active.tally
        tally.look(self.scene, logged.feasible)
        tally.lowest, tally.lowest_traffic = logged.lowest, logged.lowest_traffic
        if tally.t_f is None:
            tally.lowest_in_manoeuvre = logged.lowest
        tally.energy, tally.t_f, tally.side = logged.energy, logged.t_f, logged.side
        lateral = lateral_accel(logged.merger.v, logged.merger_control.steer, self._settings.vehicle.wheelbase)
        tally.peak_lateral_accel = max(tally.peak_lateral_accel, abs(lateral))

    def _framed(self, human: Applied, merger: Applied, handover: Handover | None) -> Frame:
        frame, logged = super()._framed(human, merger, handover), self._cavs
        return frame._replace(**{name: getattr(logged, name) for name in _FROM_THE_CONTROLLER}) if logged else frame
