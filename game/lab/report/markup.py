"""The HTML that the report is made of. All text reaches it through `element`, which escapes it."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape

from game.errors import one_line

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1b202a; background: #fff }
body { max-width: 1100px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 2.2em; padding-top: .6em; border-top: 2px solid #1b202a }
h3 { margin: 1.8em 0 .3em }
p { margin: .4em 0; color: #48505e; overflow-wrap: anywhere }
div { overflow-x: auto }
table { border-collapse: collapse; margin: .6em 0; font-variant-numeric: tabular-nums }
th, td { padding: .25em 1.1em .25em 0; text-align: left; border-bottom: 1px solid #dde3ea }
th { border-bottom-color: #1b202a; font-size: 13px; vertical-align: bottom }
td { white-space: nowrap; font-size: 14px }
td.long { white-space: normal; overflow-wrap: anywhere; min-width: 14em }
tr.paper { color: #68707e; font-style: italic }
img { max-width: 100% }
summary { cursor: pointer; margin: .4em 0 }
""".strip()


def element(tag: str, text: object) -> str:
    line = one_line(str(text))
    wrapping = ' class="long"' if tag == "td" and len(line) > 40 else ""
    return f"<{tag}{wrapping}>{escape(line)}</{tag}>"


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], paper: Sequence[int] = ()) -> str:
    """paper gives the places of rows that are the paper's."""
    head = "".join(element("th", heading) for heading in headings)
    head = head.replace("t_f", "t<sub>f</sub>").replace("b_CH", "b<sub>CH</sub>").replace("m/s", "m/&NoBreak;s")
    body = "\n".join(
        ('<tr class="paper">' if place in paper else "<tr>") + "".join(element("td", cell) for cell in row) + "</tr>"
        for place, row in enumerate(rows)
    )
    return f"<div><table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table></div>"


def folded(summary: str, content: str, *, opened: bool) -> str:
    return f"<details{' open' * opened}>{element('summary', summary)}{content}</details>"


def image(png: bytes, description: str) -> str:
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{b64encode(png).decode()}">'


def document(title: str, parts: Iterable[str]) -> str:
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f"{element('title', title)}<style>{_STYLE}</style>"
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n' + "\n".join(parts) + "\n</body></html>\n"
