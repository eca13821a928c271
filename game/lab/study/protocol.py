"""A study's protocol, as its YAML file gives it. docs/studies.md explains each key."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Literal

from controllers.settings import Range
from game.drivers.plugins import is_plugin
from game.errors import InputError, shown, suggestion
from game.lab.study.names import is_name
from game.places import CONFIGS
from game.records.rounds import ROLES, Role
from game.settings.loading import find
from game.settings.schema import build
from game.settings.yaml_tree import read_tree
from game.sim.catalog import CONTROLLERS
from game.ui.drawing.overlay_names import OVERLAYS, Overlay
from game.ui.views.viewpoint import NARROWEST, USUAL_FIELD, WIDEST, ViewName, Viewpoint

PROTOCOLS = CONFIGS / "protocols"
MAX_ROUNDS = 5000  # for one participant

MERGER_ROLE = "merger"  # the key of C's brief

_MAX_POINTS = 11  # on a scale
_INSTRUCTIONS = {
    "human": "You drive the red car. The green car marked C is automated, and will try to get into your lane.",
    "merger": "You drive the green car marked C, and have to get into the next lane.",
    "both": "One of you drives C, the green car, which has to get into the next lane. The other drives H, the red car.",
}


@dataclass(frozen=True, slots=True)
class Conditions:
    roles: tuple[Role, ...] = ("free",)
    controllers: tuple[str, ...] = ()
    scenarios: tuple[str, ...] = ()
    views: tuple[ViewName, ...] = ()  # in place of the protocol's one view


@dataclass(frozen=True, slots=True)
class Breaks:
    every: Annotated[int, Range(0, 1000)] = 0  # [blocks] 0 for none
    seconds: Annotated[float, Range(0, 3600)] = 0.0


@dataclass(frozen=True, slots=True)
class Question:
    name: str
    text: str
    after: Literal["round", "block"] = "round"
    low: Annotated[int, Range(-10, 100)] = 1
    high: Annotated[int, Range(-10, 100)] = 7
    low_label: str = ""
    high_label: str = ""


@dataclass(frozen=True, slots=True)
class Protocol:
    conditions: Conditions
    name: str = ""
    as_: Literal["human", "merger", "both"] = "human"  # whom participants drive: H, C, or one each
    repeats: Annotated[int, Range(1, 1000)] = 1
    practice: Annotated[int, Range(0, 100)] = 0
    breaks: Breaks = Breaks()
    instructions: str = _INSTRUCTIONS["human"]
    briefs: dict[str, str] = field(default_factory=dict)
    closing: str = "That was the last round. Thank you for taking part."
    overlays: tuple[Overlay, ...] = OVERLAYS
    view: ViewName = "top"
    field_of_view: Annotated[float, Range(NARROWEST, WIDEST)] = USUAL_FIELD  # [°]
    camera_motion: bool = True
    strip: bool = True
    layout: Literal["full", "panels"] = "full"
    presentation: Annotated[int, Range(1, 2)] = 2  # 1 is the earlier one, which tells of what is hidden
    ending: Annotated[float, Range(0, 60)] = 2.0  # [s] for which a round's last instant stays on the screen
    blind: bool = False
    show_results: bool = True
    keys: Literal["car", "screen"] = "car"
    sound: bool = True
    font: str = ""
    questions: tuple[Question, ...] = ()
    seed: Annotated[int, Range(0, 10**15)] = 0
    config: tuple[str, ...] = ()
    settings: dict[str, object] = field(default_factory=dict)

    @property
    def views(self) -> tuple[ViewName, ...]:
        return self.conditions.views or (self.view,)

    def viewpoint(self, view: ViewName) -> Viewpoint:
        return Viewpoint(view, None, self.field_of_view, self.camera_motion, self.strip)

    def all_text(self) -> str:
        """Return all of it that a participant reads."""
        questions = (f"{each.text} {each.low_label} {each.high_label}" for each in self.questions)
        return " ".join([self.instructions, self.closing, *self.briefs.values(), *questions])


def load_protocol(name: str) -> tuple[Protocol, Path]:
    """Return a bundled protocol or a user's, and its file."""
    path = find(name, PROTOCOLS, "protocol")
    protocol = build(Protocol, read_tree(path), str(path))
    for problem in _problems(protocol):
        raise InputError(f"{path}: {problem}")
    if protocol.instructions == _INSTRUCTIONS["human"]:
        protocol = replace(protocol, instructions=_INSTRUCTIONS[protocol.as_])
    return replace(protocol, name=protocol.name.strip() or path.stem), path


def _problems(protocol: Protocol) -> Iterator[str]:
    conditions = protocol.conditions
    if not conditions.roles:
        yield "conditions.roles: expected at least one role"
    blocks = 2 if protocol.as_ == "both" else 1
    for key in ("roles", "controllers", "scenarios", "views"):
        values = getattr(conditions, key)
        blocks *= max(len(values), 1)
        if len(set(values)) < len(values):
            yield f"conditions.{key}: one of them appears twice"
    if blocks * protocol.repeats + protocol.practice > MAX_ROUNDS:
        yield f"repeats: more than the limit of {MAX_ROUNDS:,} rounds for a participant"
    for controller in conditions.controllers:
        if controller not in CONTROLLERS and not is_plugin(controller):
            yield f"conditions.controllers: {shown(controller)} is unknown; {suggestion(controller, list(CONTROLLERS))}"
    for role in protocol.briefs:
        if role not in (*ROLES, MERGER_ROLE):
            yield f"briefs: {shown(role)} is no role; {suggestion(role, [*ROLES, MERGER_ROLE])}"
    names = [question.name for question in protocol.questions]
    for number, question in enumerate(protocol.questions, 1):
        if not is_name(question.name) or names.count(question.name) > 1:
            yield f"questions.{number}.name: expected a word that no other question has, found {shown(question.name)}"
        if not 0 < question.high - question.low < _MAX_POINTS:
            yield f"questions.{number}.high: expected a scale of 2 to {_MAX_POINTS} points, from low up to high"
        if len(question.text) > 300 or max(len(question.low_label), len(question.high_label)) > 80:
            yield f"questions.{number}: longer than the limit of 300 characters for text, or 80 for a label"
    if protocol.as_ != "human" and conditions.controllers:
        yield f"conditions.controllers: with `as: {protocol.as_}` a person drives C, so there is none; leave it out"
    if protocol.as_ != "human" and protocol.layout == "panels":
        yield "layout: panels is for a person in H alone; leave it out"
    if conditions.views and protocol.view != "top":
        yield "view: conditions.views names the views already; leave out one or the other"
    if protocol.layout == "panels" and (protocol.views != ("top",) or not protocol.strip):
        yield "layout: panels shows the road from the top, with its strip; leave it out, or leave out view and strip"
    if protocol.blind:
        yield from _giveaways(protocol)


def _giveaways(protocol: Protocol) -> Iterator[str]:
    for controller in protocol.conditions.controllers:
        if controller.lower() in protocol.all_text().lower():
            yield f"blind: a text that the participant reads names the controller {shown(controller)}"
