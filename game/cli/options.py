"""Turns the flags that many commands share into settings and rounds."""

import sys
from argparse import Namespace

from game.errors import shown
from game.records.drivers import NamedDriver, find_driver
from game.records.rounds import RoundSpec, role_of
from game.records.writer import check_folder
from game.settings.loading import load_settings, parse_overrides, to_yaml
from game.settings.model import Settings
from game.sim.catalog import check_solver, find_controller


def note(message: str) -> None:
    print(f"safemerge: {message}", file=sys.stderr)


def settings_from(args: Namespace, base: Settings | None = None) -> Settings:
    settings = load_settings(args.config or (), parse_overrides(args.set or ()), scenario=args.scenario, base=base)
    check_solver(settings)
    return settings


def spec_from(args: Namespace, driver_name: str | None) -> RoundSpec:
    """Return the first round that the flags ask for. A log that drives brings its own seed and settings."""
    driver = None if driver_name is None else find_driver(driver_name)
    settings = settings_from(args, driver.settings if driver else None)
    controller = find_controller(args.controller)
    seed = args.seed if args.seed is not None else (driver and driver.seed) or 0
    if args.out:
        check_folder(args.out)
    if driver:
        _note_limits(driver, settings)
        if not args.controller and driver.controller not in (None, controller.label):
            note(f"it was recorded against {shown(driver.controller)}, but meets {controller.label}; see --controller")
    role = args.role or (role_of(driver) if driver else "free")
    return RoundSpec(settings, seed, controller, driver, role, out=args.out)


def _note_limits(driver: NamedDriver, settings: Settings) -> None:
    if driver.settings:
        note(f"{driver.label} only repeats its inputs: the recorded human cannot react to what happens now")
    if driver.start_speed is not None and driver.start_speed > settings.human.max_speed:
        note(
            f"{driver.label} starts at {driver.start_speed:g} m/s, "
            f"but H is held to human.max_speed, {settings.human.max_speed:g} m/s"
        )


def config(args: Namespace) -> int:
    print(to_yaml(settings_from(args)), end="")
    return 0
