"""Parses YAML into mappings, lists and untouched text, within limits.

Values stay text until the schema says what each should be. So 1e-3 is a number where a number is
wanted, and 007 or "no" stay as typed where a name is.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from game.errors import InputError, shown
from game.settings.text import read_text

MAX_BYTES = 1_000_000
MAX_DEPTH = 20
MAX_VALUES = 20_000  # with every alias counted at its full size

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")


def read_tree(path: Path) -> object:
    """Return the content of a YAML file; None if it has none."""
    return parse_tree(read_text(path, MAX_BYTES), str(path))


def parse_tree(text: str, source: str) -> object:
    """Return the content of YAML text. source names it in messages."""
    # Word processors and web pages leave no-break spaces, which YAML would take for letters.
    events = yaml.parse(text.replace("\u00a0", " "), Loader=_LOADER)
    try:
        return _Builder(events, source).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        written = "".join(text.split("\n")[line : line + 1])
        problem = "indent with spaces, not tabs" if "\t" in written else error.problem
        if written.lstrip().startswith("```"):
            problem = "remove the lines of ``` that were copied with it"
        raise InputError(f"{source}: line {line + 1}: not valid YAML: {problem}") from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError(f"{source}: not valid YAML: it holds characters that cannot be printed") from None


class _Builder:
    def __init__(self, events: Iterator[Any], source: str) -> None:
        self._events, self._source = events, source
        self._anchors: dict[str, tuple[object, int]] = {}
        self._values = 0

    def document(self) -> object:
        content = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                found = self._node(event, 0)
                if content is not None and found is not None:
                    raise self._error(event, "a second YAML document; expected one")
                content = content if found is None else found
        return content

    def _error(self, event: Any, problem: str) -> InputError:
        return InputError(f"{self._source}: line {event.start_mark.line + 1}: {problem}")

    def _count(self, event: Any, values: int) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            raise self._error(event, f"more than the limit of {MAX_VALUES:,} values, counting aliases in full")

    def _node(self, event: Any, depth: int) -> object:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(event, f"the alias {shown(event.anchor)} is not defined before it is used")
            content, size = self._anchors[event.anchor]
            self._count(event, size)
            return content
        if depth > MAX_DEPTH:
            raise self._error(event, f"nested deeper than the limit of {MAX_DEPTH} levels")
        if event.tag and event.tag.rpartition(":")[2] not in ("str", "int", "float", "bool", "null", "map", "seq"):
            raise self._error(event, f"the tag {shown(event.tag)} is not supported")
        before = self._values
        self._count(event, 1)
        if isinstance(event, yaml.ScalarEvent):
            content = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            content = [self._node(item, depth + 1) for item in self._children()]
        else:
            content = self._mapping(depth)
        if event.anchor:
            self._anchors[event.anchor] = content, self._values - before
        return content

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _mapping(self, depth: int) -> dict[str, object]:
        own: dict[str, object] = {}
        for event in self._children():
            key = self._node(event, depth + 1)
            if not isinstance(key, str):
                raise self._error(event, "a key must be a word")
            if key in own:
                raise self._error(event, f"the key {shown(key)} appears twice")
            own[key] = self._node(next(self._events), depth + 1)
        inherited = own.get("<<")
        for parent in inherited if isinstance(inherited, list) else [inherited]:
            if isinstance(parent, dict):
                own = {**parent, **own}
                own.pop("<<", None)
        return own
