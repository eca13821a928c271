"""The mathematics of safemerge. It knows nothing of windows, files, threads or the clock.

The names in __all__ are public and stable, and `safemerge` has them too. The modules behind them are not.
A student of the paper should begin with paper/algorithm.py.
"""

from pkgutil import extend_path

from controllers.bodies import Body
from controllers.decision import Controller, Decision, Plan
from controllers.guard.guard import Guard
from controllers.paper.algorithm import EventTriggered, SafetyFilter
from controllers.paper.ellipses import BARRIER_NAMES, Barriers, barriers
from controllers.paper.events import Bounds
from controllers.paper.time_driven import TimeDriven, TimeDrivenKnown
from controllers.planning.anticipating import Anticipating
from controllers.planning.reading import DriverReader, Reading
from controllers.scene import Scene
from controllers.settings import ControlSettings
from controllers.vehicle import Control, VehicleState

__path__ = extend_path(__path__, __name__)  # A user's own folder of this name, with no __init__.py, stays importable.

__all__ = [
    "BARRIER_NAMES",
    "Anticipating",
    "Barriers",
    "Body",
    "Bounds",
    "Control",
    "ControlSettings",
    "Controller",
    "Decision",
    "DriverReader",
    "EventTriggered",
    "Guard",
    "Plan",
    "Reading",
    "SafetyFilter",
    "Scene",
    "TimeDriven",
    "TimeDrivenKnown",
    "VehicleState",
    "barriers",
]
