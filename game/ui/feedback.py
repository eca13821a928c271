"""Tells the player by ear and by touch what the screen shows."""

from controllers.roles import HUMAN, MERGER, Drivable
from game.play.goals import Dare
from game.sim.frame import Frame
from game.ui.drawing.margins import closeness
from game.ui.drawing.notices import closing_warning, safety_notices
from game.ui.drawing.track import Moment, Track
from game.ui.input.devices import Devices
from game.ui.input.hands import Hands
from game.ui.sound import Sound

_WARN_EVERY, _RUMBLE_EVERY = 0.8, 0.1  # [s]


class Feedback:
    """It gives away nothing that the overlays hide, which matters in a study."""

    def __init__(self, sound: Sound, devices: Devices | Hands, you: Drivable = HUMAN, *, leads: bool = True) -> None:
        """Two players have one each. Only the one that leads makes the sounds that are for both."""
        self._sound, self._devices, self._you, self._leads = sound, devices, you, leads
        self._warned = self._rumbled = -1.0
        self._merged = False

    def driving(
        self, track: Track, moment: Moment, overlays: frozenset[str], dares: frozenset[Dare] = frozenset()
    ) -> None:
        frame = moment.frame
        if self._leads:
            self._for_all(track, frame)
        if frame.t - self._warned >= _WARN_EVERY:
            notices = safety_notices(track, moment, dares=dares) if "notices" in overlays else []
            closing = "warning" in overlays and closing_warning(
                track.settings, frame, track.roadway, track.veil, dares, of=self._you
            )
            if any(each and not each.wanted for each in (*notices, closing)):
                self._warned = frame.t
                self._sound.play("warning")
        if (self._you == HUMAN and frame.human is None) or frame.t - self._rumbled < _RUMBLE_EVERY:
            return
        self._rumbled = frame.t
        guarded = track.guarded_lately(moment.tick, _RUMBLE_EVERY)
        if "notices" in overlays and any(each.car == self._you for each in guarded):
            self._devices.rumble(0.5, 0.0, 150)
        elif "margin" in overlays:
            c_h, one_c, one_h, u_c = frame.barriers
            own, partners = (min(c_h, u_c), one_c) if self._you == MERGER else (c_h, one_h)
            near = max(closeness(own, frame.merger.v), closeness(partners, frame.partner.v) if frame.partner else 0.0)
            if near > 0.5:
                self._devices.rumble(0.6 * (min(own, partners) < 0.0), near - 0.5, 150)

    def _for_all(self, track: Track, frame: Frame) -> None:
        in_h = frame.human if self._you == HUMAN else None
        car, control = (in_h, frame.human_control) if in_h else (frame.merger, frame.merger_control)
        self._sound.engine(car.v, min(max(control.accel, 0.0) / track.settings.human.max_accel, 1.0))
        if frame.t_f is not None and not self._merged:
            self._sound.play("merged")
        self._merged = frame.t_f is not None

    def quiet(self) -> None:
        self._sound.engine(None)

    def contact(self) -> None:
        if self._leads:
            self._sound.play("contact")
        self._devices.rumble(1.0, 1.0, 450)
