"""The countdown, with what is asked and how to drive. It lies where it hides none of the road."""

from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas

_OVER_PANELS = Box(16, 400, WIDTH - 32, 272)


def draw_briefing(canvas: Canvas, count: int, brief: str, terms: str, controls: list[tuple[str, str]]) -> None:
    """controls are the names of keys, each with what it does. Over a view, the card is smaller and in the sky."""
    card = Box(canvas.box.centre[0] - 626, 10, 1252, 190) if canvas.is_spread else _OVER_PANELS
    tall = card.height / _OVER_PANELS.height
    top, gap, large, small = (32, 2, 22, 16) if canvas.is_spread else (56, 10, 26, 18)
    left, room = card.x + 230 * tall, card.width - 270 * tall
    canvas.fill(card, theme.PANEL, 10)
    canvas.dot(dial := (card.x + 118 * tall, card.centre[1]), 72 * tall, theme.BACKGROUND)
    canvas.text(str(count), dial, 92 * tall, theme.AMBER, "centre", bold=True)
    with canvas.clipped(card._replace(height=card.height - 66 * tall)):
        size = large if len(canvas.wrapped(brief, large, room)) <= 2 else 17
        y = canvas.paragraph(brief, (left, card.y + top), room, size)
        canvas.paragraph(terms, (left, y + gap), room, small, theme.AMBER)
    x, y = left, card.bottom - 42 * tall
    for key, does in controls:
        width = max(canvas.text_width(key, 17, bold=True) + 20, 36)
        canvas.fill(Box(x, y - 17, width, 34), theme.RAISED, 7)
        canvas.text(key, (x + width / 2, y), 17, align="centre", bold=True)
        x += width + 38 + canvas.text(does, (x + width + 10, y), 16, theme.MUTED)
