"""play --as merger, and play --as both."""

from argparse import Namespace
from dataclasses import replace
from functools import partial

from controllers.roles import HUMAN
from game.cli.options import driver_from, note_driver, settings_from
from game.errors import InputError
from game.records.rounds import RoundSpec, role_of
from game.records.writer import check_folder
from game.sim.catalog import PERSON_IN_C, find_controller

_USUAL_OPPONENT = "aggressive"


def refuse_controller(args: Namespace, why: str) -> None:
    if args.controller:
        raise InputError(f"{why} puts a person in C, so it cannot go with --controller")


def _asked_for(args: Namespace) -> RoundSpec:
    """A role with no --driver names the script that plays it."""
    flag, both = f"--as {args.side}", args.side == "both"
    refuse_controller(args, flag)
    if args.traffic:
        raise InputError(f"--traffic puts you in H, in a real driver's place, so it cannot go with {flag}")
    if both and args.driver:
        raise InputError("--as both puts a person in H, so it cannot go with --driver; try --as merger")
    name = args.driver or {None: _USUAL_OPPONENT, "free": "steady"}.get(args.role, args.role)
    driver = driver_from(args, None if both else name)
    settings = settings_from(args, driver.settings if driver else None)
    if settings.scenario.endless:
        raise InputError(f"in an endless scenario C passes from car to car, so it cannot go with {flag}")
    if both and HUMAN not in settings.scenario.starts():
        raise InputError("this scenario has no H for the second player; try --as merger")
    if args.out:
        check_folder(args.out)
    if driver and args.driver:
        note_driver(driver, settings)
    seed = args.seed if args.seed is not None else (driver and driver.seed) or 0
    return RoundSpec(settings, seed, PERSON_IN_C, driver, args.role or (role_of(driver) if driver else "free"))


def play(args: Namespace) -> int:
    spec = _asked_for(args)
    from game.cli import playing  # Only now is pygame needed.
    from game.ui.input.hands import Pair

    session = playing.session_for(args, RoundSpec(settings_from(args), spec.seed, find_controller()))
    session.recall(scenario=args.scenario is None)
    playing.warn_if_unrecorded(args, session.app)
    if args.side == "merger":
        begin = partial(session.merging.drive, spec)
    elif args.role:
        begin = partial(session.matching.drive, spec, Pair(session.app.devices))
    else:
        begin = partial(session.matching.join, replace(spec, role=session.choices.pair_role))
    return playing.run_window(session.app, begin)
