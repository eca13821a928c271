"""What the search looks for, and how near a round came to each."""

import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from math import hypot, inf
from typing import NamedTuple

from game.errors import PluginError
from game.records.rounds import Round, RoundSpec
from game.settings.model import Settings
from game.sim.frame import Frame, Result

_LOOK = 0.05  # [s] between measurements of the gaps
_SIGHT = 50.0  # [m] No gap counts as wider.
_ACROSS = 4.0  # A metre across counts as this many along, or driving past in the next lane would be a near miss.


class Trial(NamedTuple):
    result: Result
    closest: float  # [m] the narrowest gap between a CAV and another body
    spare_time: float  # [s] from C's arrival to the time limit; with no arrival, 0

    @property
    def cavs_contact(self) -> bool:
        return self.result.contact is not None and self.result.contact.blame in ("cavs", "forced")


class Objective(NamedTuple):
    name: str
    met: Callable[[Trial], bool]
    cost: Callable[[Trial], float]  # lower is nearer to it, or further past it
    ends_on_arrival: bool = False  # Nothing that happens after C's arrival can meet it.


def _contact_cost(trial: Trial) -> float:
    """Others' contacts must not draw the search to themselves."""
    if contact := trial.result.contact:
        return {"cavs": -2.0, "forced": -1.0}.get(contact.blame, _SIGHT)
    return trial.closest


def _stall_cost(trial: Trial) -> float:
    return inf if trial.result.contact and trial.result.t_f is None else trial.spare_time


SOUGHT = (
    Objective("contact", lambda trial: trial.cavs_contact, _contact_cost),
    Objective("barrier", lambda trial: trial.result.violated, lambda trial: trial.result.lowest_barrier),
    Objective("stall", lambda trial: trial.result.outcome == "aborted", _stall_cost, ends_on_arrival=True),
)
# It is not the controller's doing, so it is not sought. But no contact goes unreported.
OTHERS_CONTACT = Objective(
    "others-contact", lambda trial: trial.result.contact is not None and not trial.cavs_contact, lambda _: 0.0
)


def attempt(spec: RoundSpec, *, ends_on_arrival: bool) -> Trial:
    """Drive one round. A plug-in's failure is in the result."""
    settings, closest, error = spec.settings, _SIGHT, None
    every, ticks = max(settings.ticks(_LOOK), 1), 0
    with redirect_stdout(sys.stderr):  # What a plug-in prints is no result.
        running = Round(spec, keep_frames=False)
        try:
            while not running.finished:
                frame = running.step()
                if (ticks := ticks + 1) % every == 0:
                    closest = min(closest, _narrowest_gap(frame, settings))
                if ends_on_arrival and frame.t_f is not None:
                    break
        except PluginError as failure:
            error = str(failure)
        result = running.close(error)
    return Trial(result, closest, 0.0 if result.t_f is None else settings.manoeuvre.time_limit - result.t_f)


def _narrowest_gap(frame: Frame, settings: Settings) -> float:
    bodies, narrowest = frame.bodies(settings.vehicle), _SIGHT
    closed = settings.roadway().barriers if settings.scenario.closed else ()
    for cav in bodies[: 2 if frame.partner else 1]:
        for other in (*bodies, *closed):
            along = abs(other.x - cav.x) - (other.length + cav.length) / 2
            if along < narrowest and other is not cav:
                across = abs(other.y - cav.y) - (other.width + cav.width) / 2
                narrowest = min(narrowest, hypot(max(along, 0.0), _ACROSS * max(across, 0.0)))
    return narrowest
