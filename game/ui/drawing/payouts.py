"""What an endless run tells the player as it goes: that a merge has begun, and what one paid."""

from itertools import pairwise

from game.drivers.moves import PERIOD
from game.play.highway_score import MERGE_POINTS, merge_points
from game.sim.frame import Frame
from game.ui import theme
from game.ui.drawing.notices import Notice
from game.ui.drawing.track import Moment, Track
from game.ui.drawing.voice import Voice

_LINGER = 2.5  # [s]
_STRIDE, _FEW = 5, 10  # ticks between looks at the score; and the latest looks, in which a loss is told
_CUES = {"aggressive": "Get past it", "hesitant": "Speed up, back off", "conservative": "Let it in"}


def merges_text(frame: Frame, time_limit: float) -> tuple[str, bool]:
    """Return what stands beside the clock, and whether C has merged."""
    if frame.run:
        # The count is brought up to date only ten times a second, and the tick must not come before it.
        merged = frame.t_f is not None and frame.t - frame.t_f >= PERIOD
        return "✔ " * merged + f"merges {frame.run.merges}/{frame.run.tries}", merged
    return (f"of {time_limit:g} s", False) if frame.t_f is None else (f"✔ {frame.t_f:.1f} s", True)


def run_notices(track: Track, moment: Moment, role: str, voice: Voice) -> list[Notice]:
    frame = moment.frame
    lately = track.frames[track.recent(moment.tick, _LINGER) : moment.tick + 1]
    now, before = frame.run, lately[0].run
    if not (now and before and frame.human):
        return []
    notices = []
    runs = [each.run for each in lately[::-_STRIDE] if each.run][::-1]
    changes = [b - a for a, b in pairwise(merge_points(run.score, run.distance) for run in (before, *runs))]
    if any(change < 0 for change in changes[-_FEW:]):
        notices.append(Notice("No points while the guardian drives"))
    if paid := sum(change for change in changes if change > 0):
        for_arriving = min(MERGE_POINTS * (now.merges - before.merges), paid)
        parts = [f"C got in: +{for_arriving}"] * bool(for_arriving)
        parts += [f"driving {role}: +{paid - for_arriving}"] * (role in _CUES)
        notices.append(Notice(f"★ {'  ·  '.join(parts)}", plate=theme.GREEN))
    if now.tries > before.tries and frame.t_f is None and frame.target is not None:
        words = "A new C is changing lane"
        if abs(frame.target - frame.human.y) < track.roadway.lane_width / 2:
            words = voice.say("A new C needs {Hs} lane")
            words += f". {_CUES[role]}" if role in _CUES else ""
        notices.append(Notice(words, plate=theme.BLUE))
    return notices
