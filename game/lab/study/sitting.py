"""What a participant sees, from the instructions to the closing screen."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import partial

from game.lab.study.design import Step
from game.lab.study.enrolment import Participant
from game.lab.study.protocol import Question
from game.records.wording import abort_words, contact_words, headline, reading_words
from game.ui.app import App
from game.ui.drawing.veil import shown_overlays, veil_for
from game.ui.screen import Command, Screen
from game.ui.screens.drive import Driven, DriveScreen, Rules
from game.ui.screens.ending import EndingScreen
from game.ui.screens.message import MessageScreen
from game.ui.screens.rating import RatingScreen


class Sitting:
    def __init__(self, app: App, participant: Participant) -> None:
        self._app, self._participant, self._protocol = app, participant, participant.design.protocol
        self._driven: Driven | None = None
        self._asking = 0  # the place of the question on the screen, among its round's
        self._screens = self._all_screens()

    def advance(self) -> None:
        self._app.show(next(self._screens, None))

    def _message(self, heading: str, text: str, onward: str, wait: float = 0.0) -> Screen:
        app, progress = self._app, self._participant.progress
        leave = None if onward == "close" else app.quit
        return MessageScreen(app, heading, text, Command(onward, (), self.advance), leave, progress=progress, wait=wait)

    def _all_screens(self) -> Iterator[Screen]:
        participant, protocol = self._participant, self._protocol
        if participant.remaining():
            yield self._message("Welcome back" if participant.begun else "Welcome", protocol.instructions, "go on")
        for step in participant.steps:
            if step.number in participant.done:
                yield from self._questions(step)
        block = None
        for step in participant.remaining():
            every = protocol.breaks.every
            if block and step.block != block and every and block % every == 0:
                yield self._message("Take a break", "Rest your hands and eyes.", "go on", protocol.breaks.seconds)
            block = step.block
            if not (yield from self._round(step)):
                text = "This round could not be finished or saved. Please call the researcher."
                yield self._message("Something went wrong", text, "close")
                return
        yield self._message("All done", protocol.closing, "close")

    def _round(self, step: Step) -> Generator[Screen, None, bool]:
        """Return whether the round was driven to its end and saved."""
        participant, protocol, role = self._participant, self._protocol, step.condition.role
        brief, blocks = protocol.briefs[role], participant.steps[-1].block
        heading = f"Practice {step.repeat} of {protocol.practice}"
        if step.block:
            heading = f"Block {step.block} of {blocks}, round {step.repeat} of {protocol.repeats}"
        lines = [f"Your role: {role}.", brief]
        if not step.block:
            lines += ["", "This round does not count."]
        elif step.number in participant.begun:
            lines += ["", "This round was interrupted. That attempt is kept, and you will now drive it again."]
        yield self._message(heading, "\n".join(lines), "drive")

        overlays = shown_overlays(protocol.overlays, blind=protocol.blind)
        caption = heading.partition(",")[0] if protocol.blind else None
        rules = Rules(self._after_drive, self._app.quit, "stop for now", None, overlays, caption, brief=brief)
        rules = replace(rules, viewpoint=protocol.viewpoint(step.condition.view), panelled=protocol.layout == "panels")
        if protocol.presentation > 1:
            veil = veil_for(overlays, blind=protocol.blind, outcome_shown=protocol.show_results, own=("H",))
            rules = replace(rules, veil=veil)
        yield DriveScreen(self._app, replace(participant.spec(step), device=self._app.devices.latest), rules)

        driven = self._driven
        if not driven or not driven.result or driven.error or driven.log_problem:
            return False
        participant.done.add(step.number)
        if protocol.ending:
            yield EndingScreen(self._app, driven, protocol.ending, self.advance)
        yield from self._questions(step)  # Before the result, which would colour the answers.
        if protocol.show_results:
            result, course = driven.result, (driven.spec.settings, driven.track.frames if driven.track else [])
            lines = [contact_words(result.contact, "H")] if result.contact else []
            lines += [] if result.t_f is None else [f"The merge took {result.t_f:.1f} s."]
            lines += filter(None, [abort_words(result, *course)])
            yield self._message(headline(result, *course), "\n".join([*lines, reading_words(role, result)]), "go on")
        return True

    def _after_drive(self, driven: Driven) -> None:
        self._driven = driven
        self.advance()

    def _questions(self, step: Step) -> Iterator[Screen]:
        """Begin at the first that has no answer. From any but the round's first, there is a way back."""
        participant, questions = self._participant, self._participant.questions(step)
        ratings = [participant.rating(step, each) for each in questions]
        self._asking = ratings.index(None) if None in ratings else len(questions)
        while self._asking < len(questions):
            question = questions[self._asking]
            earlier = participant.rating(step, question)
            yield RatingScreen(
                self._app,
                question.text,
                range(question.low, question.high + 1),
                (question.low_label, question.high_label),
                partial(self._answer, step, question),
                participant.progress,
                chosen=earlier.value if earlier else None,
                back=partial(self._turn, -1) if self._asking else None,
            )

    def _answer(self, step: Step, question: Question, value: int, seconds: float) -> None:
        self._participant.rate(step, question, value, seconds)
        self._turn(1)

    def _turn(self, questions: int) -> None:
        self._asking += questions
        self.advance()
