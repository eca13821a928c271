"""Drives a protocol with scripted drivers and no window. Nobody answers its questions."""

from collections.abc import Iterator
from dataclasses import replace

from game.lab.batch import Run, run_batch
from game.lab.study.enrolment import Participant, scripted_type
from game.lab.workers import Workers
from game.records.drivers import STAND_IN_FOR_C, NamedDriver


def pilot(participant: Participant, driver: NamedDriver | None) -> Iterator[Run]:
    """With no driver, each round gets its role's scripted type; `free` gets the steady one. IDM sits in C."""
    steps = participant.remaining()
    specs = (
        replace(
            spec, driver=driver or scripted_type(spec.role), merger_driver=STAND_IN_FOR_C if spec.person_in_c else None
        )
        for spec in map(participant.spec, steps)
    )
    for run, step in zip(run_batch(specs, len(steps), Workers(1)), steps, strict=True):
        if not (run.result.error or run.problem):
            participant.done.add(step.number)
        yield run
