"""What a user should know of a drive before trusting a round with it."""

from collections.abc import Iterator

import numpy as np

from game.drivers.recordings.drive import Drive
from game.settings.model import Settings

_PARKED = 0.5  # [m/s]
_SHORTEST_ROUND = 3.0  # [s]


def notices(drive: Drive, settings: Settings) -> Iterator[str]:
    """Yield how the drive leaves H's limits within the longest round, and whether it stands still."""
    limits, t, v = settings.human, np.array(drive.t), np.array(drive.v)
    longest = settings.manoeuvre.time_limit + settings.manoeuvre.run_on
    # Whole seconds, so that the noise of single rows is not taken for an acceleration.
    each_second = np.interp(np.arange(longest + 1e-9), t, v)
    fastest = max(v[t <= longest].max(), each_second.max())
    if fastest > limits.max_speed:
        reaches = f"starts at {v[0]:g}" if v[0] > limits.max_speed else f"reaches {fastest:g}"
        held = f"H is held to human.max_speed, {limits.max_speed:g} m/s"
        yield f"{reaches} m/s, but {held}, so the drive is clipped; if its unit is another, give --units v=km/h or mph"
    accel = np.diff(each_second, prepend=v[0])
    if accel.max() > limits.max_accel:
        yield f"speeds up at {accel.max():.1f} m/s², but H is clipped to human.max_accel, {limits.max_accel:g} m/s²"
    if accel.min() < limits.min_accel:
        yield f"brakes at {accel.min():.1f} m/s², but H is clipped to human.min_accel, {limits.min_accel:g} m/s²"
    if v.max() < _PARKED:
        yield "is parked from there to its end, so H stays parked; see --columns, --car and --start"
    elif (parked := t[max(int(np.argmax(v >= _PARKED)) - 1, 0)]) >= _SHORTEST_ROUND:
        brisk = int(np.argmax(v >= min(settings.cav.desired_speed * 2 / 3, 0.9 * v.max())))
        yield (
            f"is parked for its first {parked:g} s, which may be the whole round; "
            f"with --start {drive.start + t[brisk]:g} it begins at {v[brisk]:.1f} m/s"
        )
