"""Tells the player by ear and by touch what the screen shows."""

from controllers.roles import HUMAN
from game.play.goals import Dare
from game.ui.drawing.margins import closeness
from game.ui.drawing.notices import closing_warning, safety_notices
from game.ui.drawing.track import Moment, Track, followed
from game.ui.input.devices import Devices
from game.ui.sound import Sound

_WARN_EVERY, _RUMBLE_EVERY = 0.8, 0.1  # [s]


class Feedback:
    """It gives away nothing that the overlays hide, which matters in a study."""

    def __init__(self, sound: Sound, devices: Devices) -> None:
        self._sound, self._devices = sound, devices
        self._warned = self._rumbled = -1.0
        self._merged = False

    def driving(
        self, track: Track, moment: Moment, overlays: frozenset[str], dares: frozenset[Dare] = frozenset()
    ) -> None:
        frame = moment.frame
        accel = (frame.human_control if frame.human else frame.merger_control).accel
        self._sound.engine(followed(frame).v, min(max(accel, 0.0) / track.settings.human.max_accel, 1.0))
        if frame.t_f is not None and not self._merged:
            self._sound.play("merged")
        self._merged = frame.t_f is not None
        if frame.t - self._warned >= _WARN_EVERY:
            notices = safety_notices(track, moment, dares=dares) if "notices" in overlays else []
            closing = "warning" in overlays and closing_warning(track.settings, frame, track.roadway, track.veil, dares)
            if any(each and not each.wanted for each in (*notices, closing)):
                self._warned = frame.t
                self._sound.play("warning")
        if frame.human is None or frame.t - self._rumbled < _RUMBLE_EVERY:
            return
        self._rumbled = frame.t
        guarded = track.guarded_lately(moment.tick, _RUMBLE_EVERY)
        if "notices" in overlays and any(each.car == HUMAN for each in guarded):
            self._devices.rumble(0.5, 0.0, 150)
        elif "margin" in overlays:
            c_h, _, one_h, _ = frame.barriers
            near = max(closeness(c_h, frame.merger.v), closeness(one_h, frame.partner.v) if frame.partner else 0.0)
            if near > 0.5:
                self._devices.rumble(0.6 * (min(c_h, one_h) < 0.0), near - 0.5, 150)

    def quiet(self) -> None:
        self._sound.engine(None)

    def contact(self) -> None:
        self._sound.play("contact")
        self._devices.rumble(1.0, 1.0, 450)
