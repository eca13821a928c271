"""What a picture of a drive is to show, besides the cars."""

from contextlib import suppress
from dataclasses import dataclass, field

from controllers.roles import HUMAN, MERGER
from game.errors import InputError
from game.play.goals import Dare, logged_goal
from game.records.format import Header
from game.settings.model import Settings
from game.ui.canvas import Kept
from game.ui.drawing.detail import LEVELS, Detail
from game.ui.drawing.notices import Notice
from game.ui.drawing.overlay_names import PRESETS
from game.ui.drawing.track import Track
from game.ui.drawing.voice import PLAYER, Voice, voice_for
from game.ui.views.viewpoint import Viewpoint

BRIEFS = {
    "aggressive": "Speed up past C. Stay out of the ellipses.",
    "hesitant": "Speed up, back off. Stay out of the ellipses.",
    "conservative": "Slow down, and let C in ahead of you.",
    "free": "Drive as you like. Try to trouble C.",
}
MERGERS_BRIEF = "Get into the middle of the next lane. Keep other cars out of your ellipse."


@dataclass(slots=True)
class Picture:
    role: str
    caption: str  # the controller and the device
    badge: str = ""  # such as REC
    overlays: frozenset[str] = PRESETS["all"]
    ghost: Track | None = None
    notices: list[Notice] = field(default_factory=list)
    brief: str | None = None  # in place of the role's usual one
    kept: Kept | None = None  # lets live play redraw the panels and the mirrors less often
    foot: float = 48  # [units] left free at the bottom, for the screen's own keys and buttons
    goal: tuple[str, float] | None = None  # text, and progress from 0 to 1, in place of the brief
    voice: Voice = PLAYER
    title: str | None = None  # in place of the role
    medals: tuple[tuple[str, float], ...] = ()  # each with its place on the goal's meter
    viewpoint: Viewpoint | None = None  # None for the panelled sheet, with the road from the top in a band
    detail: Detail = LEVELS[0]
    dares: frozenset[Dare] = frozenset()  # what a challenge asks for, which is reported and not warned of
    rivals: tuple[tuple[str, Track], ...] = ()  # other rounds, by name, whose C is shown as a ghost
    names: tuple[tuple[str, str], ...] = ()  # cars, each with its player's name, in a picture that two people share

    def heading(self, *, driven: bool) -> str:
        """driven is False where there is no H."""
        if self.voice.you == MERGER:
            return self.title or "You drive C"
        return self.title or (self.voice.begin("{Hs} role: ") + self.role if driven else "Watching C")

    def task(self, *, driven: bool) -> str:
        if self.voice.you == MERGER:
            return self.brief or MERGERS_BRIEF
        return self.brief or (BRIEFS.get(self.role, "") if driven else "Nobody drives in this scenario.")


def with_side(brief: str, settings: Settings) -> str:
    """Say which lane the next lane is."""
    own, target = settings.scenario.merge_lanes(settings.road.lane_width)
    return brief.replace("the next lane", f"the lane on your {'left' if target > own else 'right'}")


def shared_brief(role: str) -> str:
    return f"C must get in. H's role: {role}."


def with_guards(controller: str, settings: Settings) -> str:
    return controller + " + guard" * settings.guard.enabled + " + guardian" * settings.guard.guardian


def caption_for(merger: str, human: str, settings: Settings, voice: Voice) -> str:
    """merger and human say who drives each car, or on what device."""
    if not voice.person_in_c:
        return f"{with_guards(merger, settings)}  ·  {human}"
    in_h = f"  ·  H: {human}{' + guardian' * settings.guard.guardian}" * (HUMAN in settings.scenario.starts())
    return f"C: {merger}{' + guard' * settings.guard.enabled}{in_h}"


def logged_picture(header: Header, settings: Settings) -> Picture:
    voice, (merger, human) = voice_for(header.people, person_in_c=header.person_in_c), header.drivers
    picture = Picture(header.role, caption_for(header.merger_device or merger, human, settings, voice), voice=voice)
    if voice.you == MERGER:
        picture.brief = with_side(MERGERS_BRIEF, settings)
    elif header.person_in_c and not voice.you:
        picture.title = "Two players" if header.people else "A stand-in drives C"
        picture.brief = shared_brief(header.role)
    if header.challenge:
        with suppress(InputError):  # A damaged goal is for verify to report.
            picture.dares = logged_goal(header.challenge, "").dares
    return picture
