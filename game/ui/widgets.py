"""Small pieces that several screens draw."""

from collections.abc import Sequence

from controllers.vehicle import clip
from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas, Point
from game.ui.theme import Colour

_MEDALS = {"gold": ("1", (250, 204, 60)), "silver": ("2", (205, 212, 222)), "bronze": ("3", (205, 133, 80))}


def title(canvas: Canvas, heading: str, detail: str = "") -> None:
    width = canvas.text(heading, (40, 46), 28, bold=True, within=900)
    canvas.text(detail, (64 + width, 50), 15, theme.MUTED, within=WIDTH - 104 - width)


def pill(canvas: Canvas, text: str, centre: Point, colour: Colour, size: float = 15, ink: Colour = theme.TEXT) -> None:
    """Draw text on a rounded plate, moved sideways if need be to stay on the sheet."""
    width = min(canvas.text_width(text, size) + 1.6 * size, canvas.box.width - 16)
    left = min(max(centre[0] - width / 2, 8), canvas.box.width - 8 - width)
    canvas.fill(Box(left, centre[1] - 0.95 * size, width, 1.9 * size), colour, 0.55 * size)
    canvas.text(text, (left + width / 2, centre[1]), size, ink, "centre", within=width - size)


def medal(canvas: Canvas, centre: Point, radius: float, name: str | None) -> None:
    """Draw a medal with its place on it, or the empty ring where one would be."""
    place, colour = _MEDALS.get(name or "", ("", theme.RAISED))
    canvas.dot(centre, radius, theme.mix(colour, theme.BACKGROUND, 0.3 if name else 0.0))
    canvas.dot(centre, 0.82 * radius, colour if name else theme.PANEL)
    canvas.text(place, centre, 1.1 * radius, theme.BACKGROUND, "centre", bold=True)


def meter(canvas: Canvas, box: Box, share: float, colour: Colour) -> None:
    canvas.fill(box, theme.RAISED, box.height / 2)
    if share > 0.005:
        canvas.fill(box._replace(width=box.width * min(share, 1.0)), colour, box.height / 2)


def pedals(canvas: Canvas, box: Box, throttle: float, brake: float, steer: float) -> None:
    """Draw three labelled meters down a box. Steering is from −1 to 1, left positive."""
    rows = [Box(box.x, box.y + row * box.height / 2 - 4, box.width, 8) for row in range(3)]
    for row, name, share, colour in zip(
        rows, ("gas", "brake", "steer"), (throttle, brake, 0.0), (theme.GREEN, theme.RED, theme.TEXT), strict=True
    ):
        canvas.text(name, (row.x - 8, row.centre[1] - 1), 13, theme.MUTED, "right")
        meter(canvas, row, share, colour)
    x, y = rows[2].centre
    canvas.dot((x - clip(steer, -1.0, 1.0) * (box.width / 2 - 5), y), 6, theme.TEXT)


def table_row(
    canvas: Canvas,
    cells: Sequence[str],
    edges: Sequence[float],
    y: float,
    size: float = 15,
    colour: Colour = theme.TEXT,
) -> None:
    """Draw cells between edges, of which there is one more."""
    for cell, left, right in zip(cells, edges, edges[1:], strict=False):
        canvas.text(cell, (left, y), size, colour, within=right - left - 10)
