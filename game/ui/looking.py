"""The player's choice of view, and the commands that change it."""

from functools import partial

from controllers.vehicle import clip
from game.ui.screen import Command, Host
from game.ui.views.viewpoint import NARROWEST, VIEWS, WIDEST, ViewName, Viewpoint

_STEP = 5  # [°]


def chosen_viewpoint(app: Host) -> Viewpoint:
    """Whatever an edited file asked for, it is one that can be drawn."""
    preferences = app.preferences
    view: ViewName = preferences.view if preferences.view in VIEWS else "chase"
    return Viewpoint(view, None, clip(preferences.field_of_view, NARROWEST, WIDEST), preferences.camera_motion)


def view_commands(app: Host, *, how: str, paused: bool = False, pad: tuple[str, ...] = ()) -> list[Command]:
    """The lesser ones always work by key. While a drive is paused they are listed too, and a pad can work them.

    how says how to change the field of view.
    """
    seen_from = chosen_viewpoint(app)
    commands = [Command("view", ("v", *pad, "pad-stick"), partial(_next_view, app, how))]
    if seen_from.view != "top":
        label = f"camera motion {'on' if seen_from.camera_motion else 'off'}"
        commands.append(Command(label * paused, ("k", *["pad-lb"] * paused), partial(_toggle_motion, app)))
    if seen_from.view == "driver":
        label = f"field of view {seen_from.field_of_view:g}°"
        commands += [
            Command(label * paused, (), None, "← →"),
            Command("", ("minus", *["left"] * paused), partial(_widen, app, -_STEP)),
            Command("", ("equals", *["right"] * paused), partial(_widen, app, _STEP)),
        ]
    return commands


def _next_view(app: Host, how: str) -> None:
    seen_from = chosen_viewpoint(app)
    app.preferences.view = view = VIEWS[(VIEWS.index(seen_from.view) + 1) % len(VIEWS)]
    app.toast(f"The driver's view, {seen_from.field_of_view:g}° across. {how}" if view == "driver" else "")
    app.remember()


def _toggle_motion(app: Host) -> None:
    app.preferences.camera_motion = not app.preferences.camera_motion
    app.toast(f"Camera motion {'on' if app.preferences.camera_motion else 'off'}")
    app.remember()


def _widen(app: Host, degrees: int) -> None:
    app.preferences.field_of_view = clip(chosen_viewpoint(app).field_of_view + degrees, NARROWEST, WIDEST)
    app.toast(f"Field of view {app.preferences.field_of_view:g}°")
    app.remember()
