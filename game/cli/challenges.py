"""The commands for challenges: the list, and play or simulate with --challenge."""

import json
from argparse import Namespace
from dataclasses import replace

from game.cli.batches import in_words, reported
from game.cli.options import driver_from, note, note_driver, spec_from
from game.cli.sides import refuse_controller
from game.columns import aligned
from game.errors import InputError
from game.lab.batch import run_batch
from game.lab.workers import Workers
from game.places import logs_folder
from game.play.challenges import Challenge, bundled_challenges, load_challenge
from game.play.goals import MEDALS
from game.records.rounds import RoundSpec, challenge_round
from game.records.writer import check_folder
from game.settings.schema import as_tree
from game.sim.catalog import check_solver, find_controller
from game.ui.bests import Bests

_FIXED = ("scenario", "config", "set", "seed", "role", "guard", "guardian", "traffic", "duration")


def challenges(args: Namespace) -> int:
    bests, rows = Bests(), [("name", "controller", "scored by", *MEDALS, "your best")]
    for each in bundled_challenges():
        goal, best = each.goal, bests.of(each)
        medal = goal.medal_for(best.score) if best else None
        if args.json:
            fields = {key: getattr(each, key) for key in ("name", "title", "brief", "controller", "role", "seed")}
            fields |= {"driver": each.driver or None}
            fields |= {"scenario": each.settings.scenario.name, "goal": as_tree(goal)}
            fields |= {"best": best.score if best else None, "medal": medal}
            print(json.dumps(fields | {"old_best": old[0].score if (old := bests.earlier(each)) else None}))
        yours = f"{goal.scored.text(best.score)} {medal or ''}".strip() if best else "-"
        if earlier := bests.earlier_words(each):
            yours += f" ({earlier})"
        in_c = "you" if each.driver else each.controller
        rows.append((each.name, in_c, goal.scored.label, *map(goal.threshold_text, MEDALS), yours))
    if not args.json:
        print(aligned(rows))
    return 0


def _asked_for(args: Namespace) -> tuple[Challenge, RoundSpec]:
    """Only the driver and the controller may be changed. Bests against another controller are kept apart."""
    challenge = load_challenge(args.challenge)
    for flag in _FIXED:
        value = getattr(args, flag, None)
        if value is not None and value is not False and value != [] and (flag, value) != ("seed", challenge.seed):
            raise InputError(f"--{flag}: a challenge fixes this, so that scores compare; copy its file and change that")
    check_solver(challenge.settings)
    side, car = ("merger", "C") if challenge.driver else ("human", "H")
    if args.side not in (None, side):
        raise InputError(f"in {challenge.name} you drive {car}, so it cannot go with --as {args.side}")
    if challenge.driver:
        return challenge, _in_c(args, challenge)
    controller, driver = find_controller(args.controller or challenge.controller), driver_from(args, args.driver)
    if controller.label != challenge.controller:
        note(f"{challenge.name} is meant for {challenge.controller}, so this score does not compare with others")
        challenge = replace(challenge, controller=controller.label)
    if driver:
        note_driver(driver, challenge.settings)
        driver = driver._replace(start_speed=None)  # The start is the challenge's.
    if args.out:
        check_folder(args.out)
    spec = RoundSpec(challenge.settings, challenge.seed, controller, driver, challenge.role, challenge=challenge)
    return challenge, replace(spec, out=args.out)


def _in_c(args: Namespace, challenge: Challenge) -> RoundSpec:
    """With no window, a controller takes the player's place."""
    if args.driver:
        raise InputError(f"--driver: {challenge.name} fixes who drives H, so that scores compare")
    playing = args.run[1] == "play"
    if playing:
        refuse_controller(args, challenge.name)
    if args.out:
        check_folder(args.out)
    controller = None if playing else find_controller(args.controller or challenge.controller)
    return replace(challenge_round(challenge, controller), out=args.out)


def simulate(args: Namespace) -> int:
    challenge, spec = _asked_for(args)
    if not spec.driver:
        raise InputError("--driver is required, as a challenge has an H; try --driver aggressive")
    status = 0
    for run in run_batch([spec] * args.runs, args.runs, Workers(args.jobs, args.dask)):
        line = json.dumps(run.as_json() | {"challenge": challenge.name}) if args.json else in_words(run)
        status |= reported(run, line)
    return status


def play(args: Namespace) -> int:
    challenge, spec = _asked_for(args)
    from game.cli import playing  # Only now is pygame needed.

    if not spec.people:
        return playing.play_scripted(args, replace(spec, out=args.out or logs_folder()), challenge)
    # The menu behind the challenge is the usual one.
    session = playing.session_for(args, spec_from(args, None))
    session.recall(scenario=True)
    playing.warn_if_unrecorded(args, session.app)
    return playing.run_window(session.app, lambda: session.challenges.begin_with(challenge))
