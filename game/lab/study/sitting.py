"""What a participant or a pair sees, from the instructions to the closing screen."""

from collections.abc import Generator, Iterator
from dataclasses import replace

import msgspec

from controllers.roles import HUMAN, MERGER
from game.lab.study.asking import Asking
from game.lab.study.design import Step
from game.lab.study.enrolment import Participant
from game.lab.study.protocol import MERGER_ROLE
from game.records.wording import abort_words, contact_words, headline, reading_words
from game.ui.app import App
from game.ui.drawing.veil import shown_overlays, veil_for
from game.ui.input.hands import Pair
from game.ui.screen import Command, Screen
from game.ui.screens.drive import Driven, DriveScreen, Rules
from game.ui.screens.ending import EndingScreen
from game.ui.screens.joining import JoiningScreen
from game.ui.screens.message import MessageScreen
from game.ui.screens.pair_drive import PairDriveScreen, Seating

_CARS = {MERGER: "C, the green car", HUMAN: "H, the red car"}


class Sitting:
    def __init__(self, app: App, participant: Participant) -> None:
        self._app, self._participant, self._protocol = app, participant, participant.design.protocol
        self._driven: Driven | None = None
        self._pair: Pair | None = None  # once each has taken a device
        self._screens = self._all_screens()

    def advance(self) -> None:
        self._app.show(next(self._screens, None))

    def _message(self, heading: str, text: str, onward: str, wait: float = 0.0) -> Screen:
        app, progress = self._app, self._participant.progress
        leave = None if onward == "close" else app.quit
        return MessageScreen(app, heading, text, Command(onward, (), self.advance), leave, progress=progress, wait=wait)

    def _all_screens(self) -> Iterator[Screen]:
        participant, protocol = self._participant, self._protocol
        if remaining := participant.remaining():
            yield self._message("Welcome back" if participant.begun else "Welcome", protocol.instructions, "go on")
            if names := participant.record.pair:
                cars = {name: f"begins in {_CARS[car]}" for car, name in participant.seats(remaining[0]).items()}
                yield JoiningScreen(self._app, self._joined, self._app.quit, names, (cars[names[0]], cars[names[1]]))
        for step in participant.steps:
            if step.number in participant.done:
                yield from self._questions(step)
        block = None
        for step in remaining:
            every = protocol.breaks.every
            if block and step.block != block and every and block % every == 0:
                yield self._message("Take a break", "Rest your hands and eyes.", "go on", protocol.breaks.seconds)
            block = step.block
            if not (yield from self._round(step)):
                text = "This round could not be finished or saved. Please call the researcher."
                yield self._message("Something went wrong", text, "close")
                return
        yield self._message("All done", protocol.closing, "close")

    def _joined(self, pair: Pair) -> None:
        self._pair = pair
        self.advance()

    def _round(self, step: Step) -> Generator[Screen, None, bool]:
        """Return whether the round was driven to its end and saved."""
        participant, protocol = self._participant, self._protocol
        heading = f"Practice {step.repeat} of {protocol.practice}"
        if step.block:
            heading = f"Block {step.block} of {participant.steps[-1].block}, round {step.repeat} of {protocol.repeats}"
        yield self._message(heading, "\n".join(self._task(step)), "drive")
        yield (drive := self._drive(step, heading.partition(",")[0]))

        driven = self._driven
        if not driven or not driven.result or driven.error or driven.log_problem:
            return False
        participant.done.add(step.number)
        if protocol.ending:
            yield EndingScreen(self._app, drive, driven, protocol.ending, self.advance)
        yield from self._questions(step)  # Before the result, which would colour the answers.
        if protocol.show_results:
            yield self._result(driven)
        return True

    def _task(self, step: Step) -> Iterator[str]:
        """Whoever drives C alone is not told H's role, which is the condition."""
        briefs, role = self._protocol.briefs, step.condition.role
        if seats := self._participant.seats(step):
            yield from (f"{seats[MERGER]} drives {_CARS[MERGER]}.", briefs[MERGER_ROLE], "")
            yield from (f"{seats[HUMAN]} drives {_CARS[HUMAN]}.", briefs[role])
        elif self._protocol.as_ == "merger":
            yield from (f"You drive {_CARS[MERGER]}.", briefs[MERGER_ROLE])
        else:
            yield from (f"Your role: {role}.", briefs[role])
        if not step.block:
            yield from ("", "This round does not count.")
        elif step.number in self._participant.begun:
            yield from ("", "This round was interrupted. That attempt is kept, and you will now drive it again.")

    def _drive(self, step: Step, place: str) -> DriveScreen:
        app, protocol, spec = self._app, self._protocol, self._participant.spec(step)
        overlays = shown_overlays(protocol.overlays, blind=protocol.blind)
        caption = place if protocol.blind or spec.driver else None
        brief = protocol.briefs[MERGER_ROLE if spec.driver else spec.role]
        rules = Rules(self._after_drive, app.quit, "stop for now", None, overlays, caption, brief=brief)
        rules = replace(rules, viewpoint=protocol.viewpoint(step.condition.view), panelled=protocol.layout == "panels")
        if protocol.presentation > 1:
            veil = veil_for(overlays, blind=protocol.blind, outcome_shown=protocol.show_results, own=spec.people)
            rules = replace(rules, veil=veil)
        if self._pair:
            seating = Seating(self._pair, step.condition.in_c, protocol.briefs[MERGER_ROLE], place)
            return PairDriveScreen(app, spec, rules, seating)
        return DriveScreen(app, replace(spec, device=app.devices.latest), rules)

    def _after_drive(self, driven: Driven) -> None:
        self._driven = driven
        self.advance()

    def _questions(self, step: Step) -> Iterator[Screen]:
        seats = self._participant.seats(step)
        if not seats:
            yield from Asking(self._participant, step, None).screens(self._app, self.advance, None)
        for (seat, name), other in zip(seats.items(), reversed(seats.values()), strict=True):
            if not (asking := Asking(self._participant, step, seat)).finished:
                yield self._message(f"{name} answers", f"{other}: please look away until {name} has finished.", "begin")
                others = self._pair.hands[self._pair.names.index(other)] if self._pair else None
                yield from asking.screens(self._app, self.advance, others)

    def _result(self, driven: Driven) -> Screen:
        result, spec, you = driven.result, driven.spec, driven.picture.voice.you
        assert result
        frames, contact = driven.track.frames if driven.track else [], result.contact
        if self._protocol.presentation == 1:  # It told neither how near C came, nor how long there was to react.
            frames, contact = [], contact and msgspec.structs.replace(contact, reaction=None)
        lines = [
            contact_words(contact, you) if contact else "",
            "" if result.t_f is None else f"The merge took {result.t_f:.1f} s.",
            abort_words(result, spec.settings, frames, you),
            reading_words(spec.role, result) if you == HUMAN else "",
        ]
        return self._message(headline(result, spec.settings, frames, you), "\n".join(filter(None, lines)), "go on")
