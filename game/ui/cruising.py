"""Playing the endless highway: its screen, a run, and how that stood among the best."""

import hashlib
from dataclasses import replace
from functools import partial

from game.errors import InputError
from game.play.highway_score import REVISION, merge_points
from game.records.rounds import Round
from game.settings.loading import load_settings
from game.settings.model import Settings
from game.settings.schema import as_tree, differences
from game.ui import theme
from game.ui.bests import Best, Bests, best_from
from game.ui.choices import HIGHWAY, Choices
from game.ui.driving import Driving
from game.ui.screen import BACK, Command
from game.ui.screens.drive import Driven, Progress
from game.ui.screens.highway import TERMS, HighwayScreen, Runs
from game.ui.screens.result import Action
from game.ui.screens.result_details import Remark, Standing


def _clock(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(int(max(seconds, 0.0)), 60))


def run_progress(best: float, running: Round) -> Progress:
    def progress() -> tuple[str, float]:
        run = running.frames[-1].run
        score, distance = (run.score, run.distance) if run else (0.0, 0.0)
        text = f"{distance / 1000:.2f} km"
        if best > 0:
            return f"{text}  ·  best {best:,.0f}", min(score / best, 1.0)
        t, finish = running.frames[-1].t, running.settings.manoeuvre.time_limit
        return f"{text}  ·  finish in {_clock(finish - t)}", t / finish

    return progress


def _variant(settings: Settings) -> str:
    """Return nothing for the bundled highway, and else a mark of the changes, so that unlike runs never compete."""
    usual = load_settings(scenario=HIGHWAY)
    guard = replace(settings.guard, enabled=usual.guard.enabled, guardian=usual.guard.guardian)
    changes = differences(as_tree(usual), as_tree(replace(settings, guard=guard)))
    return f", {hashlib.sha256(repr(changes).encode()).hexdigest()[:12]}" if changes else ""


class Cruising:
    def __init__(self, driving: Driving, bests: Bests, choices: Choices, leave: Action) -> None:
        self._driving, self._bests, self._choices, self._leave = driving, bests, choices, leave

    def _table(self, guardian: bool, scoring: int = REVISION) -> str:
        rule = f", rule {scoring}" if scoring > 1 else ""
        return ("guardian" if guardian else "unaided") + rule + _variant(self._choices.highway_spec.settings)

    def _runs(self, guardian: bool) -> list[Best]:
        return self._bests.runs(self._table(guardian))

    def show(self) -> None:
        app = self._driving.app
        try:
            unaided, aided = (
                Runs(self._runs(guardian), self._bests.runs(self._table(guardian, REVISION - 1)))
                for guardian in (False, True)
            )
        except InputError as error:
            app.toast(str(error))
        else:
            buttons = [Command("Drive", (), self.drive), Command("Back", (), self._leave)]
            app.show(HighwayScreen(app, self._choices, buttons, unaided, aided))

    def drive(self, *, quick: bool = False) -> None:
        spec = replace(self._choices.highway_spec, seed=self._driving.next_seed())
        best = max((run.score for run in self._runs(spec.settings.guard.guardian)), default=0.0)
        rules = self._driving.rules(partial(self.drive, quick=True), Command("back", BACK, self.show), self._judge)
        # No restart: a long run must not be lost to one stray key.
        rules = replace(rules, restart=None, leave_label="end the run", scored_on_leaving=True)
        self._driving.start(spec, replace(rules, quick=quick, terms=TERMS, progress=partial(run_progress, best)))

    def _judge(self, driven: Driven) -> Standing | None:
        result, guardian = driven.result, driven.spec.settings.guard.guardian
        if not result or result.score is None or not result.duration:
            return None
        place = self._bests.offer_run(self._table(guardian), best_from(driven.spec, result, driven.log))
        self._driving.app.save(self._bests.save)
        if driven.error:  # The run counts as far as it went, and the card is about the failure.
            return None
        among = "with the guardian" if guardian else "without the guardian"
        distance, best = result.distance or 0.0, self._runs(guardian)[0].score
        earned = f"{merge_points(result.score, distance):,} for merges and your role".replace("-", "−")
        lines: list[Remark] = [
            (f"{int(distance):,} for {distance / 1000:.2f} km, in {_clock(result.duration)}", theme.TEXT),
            (earned + ", less what the guardian drove" * guardian, theme.TEXT),
            (f"{result.merges} of {result.merges_tried} automated cars got in", theme.TEXT),
        ]
        note: Remark = f"★ Your best run {among}", theme.GREEN
        if place != 1:
            rank = f"Number {place} of your runs {among}" if place else f"Not among your best {among}"
            note = f"{rank}. The best is {best:,.0f}", theme.MUTED
        endings = {"collision": ("A contact ended the run", theme.RED), "interrupted": ("You pulled over", theme.TEXT)}
        ending, colour = endings.get(result.outcome, ("You reached the finish line", theme.GREEN))
        sentence = f"{ending} after {distance / 1000:.1f} km, with {result.score:,.0f} points."
        step = f"Next: beat {best:,.0f}."
        if guardian and result.score < distance:
            step = "Try this: ease off before the guardian has to. Nothing scores while it drives."
        label = f"score, as {driven.spec.role}"
        return Standing(sentence, colour, label, f"{result.score:,.0f}", lines, note, step)
