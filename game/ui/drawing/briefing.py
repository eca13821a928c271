"""The countdown, with what is asked and how to drive. It lies over the panels, so that it hides none of the road."""

from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas

CARD = Box(16, 400, WIDTH - 32, 272)

_LEFT, _TEXT_WIDTH = CARD.x + 230, CARD.width - 270


def draw_briefing(canvas: Canvas, count: int, brief: str, terms: str, controls: list[tuple[str, str]]) -> None:
    """controls are the names of keys, each with what it does."""
    canvas.fill(CARD, theme.PANEL, 10)
    canvas.dot(dial := (CARD.x + 118, CARD.centre[1]), 72, theme.BACKGROUND)
    canvas.text(str(count), dial, 92, theme.AMBER, "centre", bold=True)
    with canvas.clipped(CARD._replace(height=CARD.height - 66)):
        size = 26 if len(canvas.wrapped(brief, 26, _TEXT_WIDTH)) <= 2 else 17
        y = canvas.paragraph(brief, (_LEFT, CARD.y + 56), _TEXT_WIDTH, size)
        canvas.paragraph(terms, (_LEFT, y + 10), _TEXT_WIDTH, 18, theme.AMBER)
    x, y = _LEFT, CARD.bottom - 42
    for key, does in controls:
        width = max(canvas.text_width(key, 17, bold=True) + 20, 36)
        canvas.fill(Box(x, y - 17, width, 34), theme.RAISED, 7)
        canvas.text(key, (x + width / 2, y), 17, align="centre", bold=True)
        x += width + 38 + canvas.text(does, (x + width + 10, y), 16, theme.MUTED)
