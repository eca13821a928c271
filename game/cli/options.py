"""Turns the flags that many commands share into settings and rounds."""

import sys
from argparse import Namespace

from controllers.roles import HUMAN
from game.drivers.recordings.hints import Hints, parse_pairs
from game.drivers.recordings.notices import notices
from game.errors import InputError, one_line, shown
from game.play.episodes import default_controller
from game.records.drivers import NamedDriver, find_driver, refuse_hints
from game.records.rounds import RoundSpec, role_of
from game.records.writer import check_folder
from game.settings.loading import default_settings, load_settings, parse_overrides, to_yaml
from game.settings.model import Settings
from game.settings.schema import build
from game.sim.catalog import check_solver, find_controller


def note(message: str) -> None:
    print(f"safemerge: {message}", file=sys.stderr)


def overrides_from(args: Namespace) -> dict[str, object]:
    """Return the single settings that the flags give. Some flags are short for one."""
    overrides = parse_overrides(args.set or ())
    if args.guard:
        overrides["guard.enabled"] = True
    if args.guardian:
        overrides["guard.guardian"] = True
    if args.duration is not None:
        overrides["manoeuvre.time_limit"] = args.duration
        build(Settings, {"manoeuvre.time_limit": args.duration}, "--duration", default_settings())
    return overrides


def settings_from(args: Namespace, base: Settings | None = None) -> Settings:
    settings = load_settings(args.config or (), overrides_from(args), scenario=args.scenario, base=base)
    check_solver(settings)
    return settings


def hints_from(args: Namespace) -> Hints:
    columns, units = parse_pairs("--columns", args.columns or ()), parse_pairs("--units", args.units or ())
    return Hints(columns, units, args.rate, args.car, args.start)


def driver_from(args: Namespace, name: str | None) -> NamedDriver | None:
    if name is None:
        refuse_hints(hints_from(args))
        return None
    return find_driver(name, hints_from(args))


def spec_from(args: Namespace, driver_name: str | None) -> RoundSpec:
    """Return the first round that the flags ask for. A log that drives brings its own seed and settings."""
    driver = driver_from(args, driver_name)
    settings = settings_from(args, driver.settings if driver else None)
    if args.run[1] == "simulate" and driver is None and HUMAN in settings.scenario.starts():
        raise InputError("--driver is required, as this scenario has an H; try --driver aggressive")
    controller = find_controller(args.controller or default_controller(settings))
    seed = args.seed if args.seed is not None else (driver and driver.seed) or 0
    if args.out:
        check_folder(args.out)
    if driver:
        note_driver(driver, settings)
        if not args.controller and driver.controller not in (None, controller.label):
            note(f"it was recorded against {shown(driver.controller)}, but meets {controller.label}; see --controller")
    role = args.role or (role_of(driver) if driver else "free")
    return RoundSpec(settings, seed, controller, driver, role, out=args.out)


def note_driver(driver: NamedDriver, settings: Settings) -> None:
    """Say what was read from a file that drives, and where a round will differ from it."""
    if HUMAN not in settings.scenario.starts():
        note(f"this scenario has no H, so {one_line(driver.label)} drives nothing")
        return
    if driver.settings:
        note(f"{driver.label} only repeats its inputs: the recorded human cannot react to what happens now")
    if driver.drive:
        note(f"{one_line(driver.label)}: {driver.drive.reading}")
        for notice in notices(driver.drive, settings):
            note(f"{one_line(driver.label)} {notice}")


def config(args: Namespace) -> int:
    print(to_yaml(settings_from(args)), end="")
    return 0
