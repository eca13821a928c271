"""The player's own Table I, beside the paper's."""

import json
from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path

from game.errors import InputError
from game.records.listing import Entry, list_logs
from game.records.rounds import ROLES
from game.records.table_one import ENERGY_CAVEAT, HEADINGS, PAPER, row_of
from game.settings.loading import TABLE_ONE, has_table_one, settings_from_tree
from game.ui import theme
from game.ui.canvas import WIDTH, Box, Canvas
from game.ui.screen import BACK, Command, Host, Screen
from game.ui.widgets import table_row, title

_EDGES = (44, 220, 330, 430, 530, 640, 750, 910, 1090, 1240)


def _is_plain(entry: Entry) -> bool:
    """Tell whether a person drove H against a controller for one round, with nothing asked of them but a role."""
    header = entry.header
    if not header or header.scripted or header.person_in_c or header.parent or header.study or header.challenge:
        return False
    scenario = header.settings.get("scenario")
    return not (isinstance(scenario, dict) and scenario.get("endless"))


@lru_cache(maxsize=64)
def _in_force(stored: str) -> tuple[object, bool]:
    """Return a log's settings, with the defaults of any added since, and whether they have table-1's constants."""
    try:
        settings = settings_from_tree(json.loads(stored), "log")
    except InputError:
        return stored, False
    return settings, has_table_one(settings)


def _pages(entries: list[Entry]) -> dict[str, list[Entry]]:
    """Sort rounds by controller, scenario and settings, so that unlike ones are never pooled."""
    pages: dict[str, list[Entry]] = {}
    seen: dict[str, list[object]] = {}
    for entry in entries:
        if header := entry.header:
            settings, preset = _in_force(json.dumps(header.settings))
            scenario = header.settings.get("scenario")
            name = f"{header.controller}, scenario {scenario.get('name') if isinstance(scenario, dict) else '?'}"
            name += f", {TABLE_ONE}" * preset
            variants = seen.setdefault(name, [])
            if settings not in variants:
                variants.append(settings)
            number = variants.index(settings)
            pages.setdefault(f"{name}, other settings ({number})" if number else name, []).append(entry)
    return pages


class OwnTableScreen(Screen):
    def __init__(self, app: Host, folder: Path, leave: Callable[[], object]) -> None:
        super().__init__(app)
        entries = list_logs(folder)
        own = [entry for entry in entries if _is_plain(entry)]
        finished = [entry for entry in own if entry.outcome != "interrupted"]
        self.pages = list(_pages(finished).items()) or [("no finished rounds yet", [])]
        self._left_out = (
            f"Left out: {len(own) - len(finished)} interrupted, and {len(entries) - len(own)} "
            "scripted, with a person in C, taken over, from a study, a challenge or the highway, or unreadable."
        )
        self._page, self._leave = 0, leave

    def _turn(self, step: int) -> None:
        self._page = (self._page + step) % len(self.pages)

    def commands(self) -> list[Command]:
        turning = [
            Command("previous", ("left",), partial(self._turn, -1)),
            Command("next", ("right",), partial(self._turn, 1)),
        ]
        return [*turning * (len(self.pages) > 1), Command("back", (*BACK, "return", "pad-a"), self._leave)]

    def draw(self, canvas: Canvas) -> None:
        name, entries = self.pages[self._page]
        title(canvas, "Your Table I", f"{name}   ({self._page + 1} of {len(self.pages)})")
        table_row(canvas, ("role", "", *HEADINGS), _EDGES, 116, 14, theme.MUTED)
        for place, role in enumerate(ROLES):
            top = 140 + 112 * place
            canvas.fill(Box(24, top, WIDTH - 48, 100), theme.PANEL, 12)
            results = [e.summary for e in entries if e.summary and e.header and e.header.role == role]
            cells = row_of(results).cells() if results else ["–"] * len(HEADINGS)
            table_row(canvas, (role, "you", *cells), _EDGES, top + 32, 18)
            if role in PAPER:
                table_row(canvas, ("", "the paper", *PAPER[role].cells()), _EDGES, top + 70, 16, theme.MUTED)
        notes = f"Mean ± standard deviation over the merges; b_CH is the lowest up to t_f. {ENERGY_CAVEAT}"
        canvas.text(notes, (44, 610), 13, theme.MUTED)
        canvas.text(self._left_out, (44, 634), 13, theme.MUTED)
