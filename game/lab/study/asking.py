"""The questions after a round. In a pair, each person answers all of them alone, and then hands over."""

from collections.abc import Callable, Iterator
from functools import partial

from game.lab.study.design import Step
from game.lab.study.enrolment import Participant
from game.lab.study.protocol import Question
from game.ui.app import App
from game.ui.input.hands import Hands
from game.ui.screen import Screen
from game.ui.screens.rating import RatingScreen


class Asking:
    """One person's questions after one round. It begins at the first that has no answer."""

    def __init__(self, participant: Participant, step: Step, seat: str | None) -> None:
        """seat is the car that they drove, if they are one of a pair."""
        self._participant, self._step, self._seat = participant, step, seat
        self._questions = participant.questions(step)
        ratings = [participant.rating(step, each, seat) for each in self._questions]
        self._place = ratings.index(None) if None in ratings else len(ratings)

    @property
    def finished(self) -> bool:
        return self._place == len(self._questions)

    def screens(self, app: App, advance: Callable[[], object], others: Hands | None) -> Iterator[Screen]:
        """From any question but the first, there is a way back. others are the hands of whoever must not answer."""
        participant, step, seat = self._participant, self._step, self._seat

        def turn(questions: int) -> None:
            self._place += questions
            advance()

        def answer(question: Question, value: int, seconds: float) -> None:
            participant.rate(step, question, seat, value, seconds)
            turn(1)

        while not self.finished:
            question = self._questions[self._place]
            earlier = participant.rating(step, question, seat)
            yield RatingScreen(
                app,
                question.text,
                range(question.low, question.high + 1),
                (question.low_label, question.high_label),
                partial(answer, question),
                participant.progress,
                chosen=earlier.value if earlier else None,
                back=partial(turn, -1) if self._place else None,
                asked=participant.seats(step)[seat] if seat else "",
                others=others,
            )
