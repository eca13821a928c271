"""Short ways to make scenes, rounds and logs."""

import sys
import time
from pathlib import Path

from controllers import Scene, VehicleState
from game import load_settings
from game.drivers.steering import DeviceInput
from game.records.drivers import NamedDriver, find_driver
from game.records.rounds import Round, RoundSpec, role_of
from game.sim.catalog import find_controller
from game.sim.start import written_scene

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
COMMAND = [sys.executable, "-m", "game"]
SHORT = {"manoeuvre.time_limit": 1.0}
SHORT_FLAGS = ("--set", "manoeuvre.time_limit=1")
CALM = {f"disturbance.{name}": 0 for name in ("scale", "x", "y", "theta", "v")}


def start(**cars):
    """The paper's start, with some cars moved."""
    return written_scene(load_settings())._replace(**{name: VehicleState(*car) for name, car in cars.items()})


def random_scene(rng):
    low, high = (-25, -1, -0.2, 16), (25, 5, 0.2, 34)
    merger, partner, human, slow = (VehicleState(*rng.uniform(low, high).tolist()) for _ in range(4))
    rate = VehicleState(human.v + rng.uniform(-3, 3), *rng.uniform(-3, 3, 3).tolist())
    return Scene(0.0, merger, partner, human, slow._replace(theta=0.0), rate)


def hands(inputs):
    """A driver who works a device: inputs is a DeviceInput, or a function of time that gives one."""

    class Hands:
        def __init__(self, *_):
            pass

        def drive(self, scene):
            return inputs if isinstance(inputs, DeviceInput) else inputs(scene.t)

    return NamedDriver("hands", Hands)


def spec(driver="steady", controller=None, seed=0, overrides=None, *, config=(), scenario=None, **more):
    named = driver if driver is None or isinstance(driver, NamedDriver) else find_driver(driver)
    settings = load_settings(config, overrides, scenario=scenario)
    more.setdefault("role", role_of(named) if named else "free")
    return RoundSpec(settings, seed, find_controller(controller), named, **more)


def drive(*arguments, **options):
    """Return a finished round."""
    running = Round(spec(*arguments, **options))
    running.run()
    return running


def wait_for(condition, step=lambda: time.sleep(0.01), patience=90):
    """The patience only ends a hang. No test measures speed."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        step()
    return value
