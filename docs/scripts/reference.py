"""Writes docs/reference.md from the commands' help texts and the public names' docstrings. It needs the gym extra.

python docs/scripts/reference.py
"""

import argparse
import ast
import inspect
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from copy import deepcopy
from pathlib import Path
from textwrap import dedent
from typing import Any

import safemerge
import safemerge.envs
from controllers.bodies import Others
from controllers.guard.allowed import Allowed
from controllers.road import Roadway
from game.cli.parser import build_parser
from game.envs.human import HumanEnv
from game.envs.merge import MergeEnv
from game.records.tables import LogArrays
from game.settings.model import Settings

PAGE = Path(__file__).resolve().parents[1] / "reference.md"

# The public members of each class. One that is not listed has its fields, and nothing else.
MEMBERS = {
    "Allowed": "accel steer clip holds reason",
    "Bounds": "longest_step shares estimate",
    "Controller": "control",
    "ControlSettings": "",
    "DriverReader": "reading observe",
    "Guard": "filter limits reach reach_at",
    "Others": "near",
    "Reading": "aggressive hesitant conservative verdict",
    "Result": "infeasible violated",
    "Roadway": "lanes lane_width edges centre lane_at lane_end",
    "SafetyFilter": "filter",
    "Scene": "t merger partner human slow human_rate others road absent",
    "Settings": "for_controller",
}
NOT_BUILT = ("Bounds", "Controller", "ControlSettings", "InputError", "PluginError", "Result")  # by users
RETURNED = (Allowed, LogArrays, Others, Roadway, Settings)
ENVIRONMENTS = {"safemerge/Merge-v0": MergeEnv, "safemerge/Human-v0": HumanEnv}

Row = tuple[str, str]


def table(heading: str, rows: Iterable[Row]) -> str:
    lines = [f"| `{name}` | {' '.join(meaning.split()).replace('|', '&#124;')} |" for name, meaning in rows]
    return "\n".join([f"| {heading} | meaning |", "|---|---|", *lines]) if lines else ""


def flags(parser: argparse.ArgumentParser) -> Iterator[Row]:
    for action in parser._actions:
        if not isinstance(action, argparse._HelpAction | argparse._SubParsersAction):
            value = "{" + ",".join(action.choices) + "}" if action.choices else action.metavar or ""
            yield " ".join([*action.option_strings, str(value)]).strip(), action.help or ""


def commands() -> Iterator[str]:
    top = build_parser()
    [chooser] = [action for action in top._actions if isinstance(action, argparse._SubParsersAction)]
    parsers: list[argparse.ArgumentParser] = [top, *chooser.choices.values()]
    shared = [row for row, count in Counter(row for each in parsers for row in flags(each)).items() if count > 2]
    yield "## Commands"
    yield "These flags mean the same in every command that lists them."
    yield table("flag", shared)
    for parser in parsers:
        remarks, _, example = (parser.epilog or "").partition("example:\n")
        yield from (f"### `{parser.prog}`", parser.description or "", remarks.strip(), f"    {example.strip()}")
        yield table("argument", (row for row in flags(parser) if row not in shared))
        if also := [f"`{row[0].split()[0]}`" for row in flags(parser) if row in shared]:
            yield f"Also {', '.join(also)}."


def parsed(thing: Any) -> tuple[Any, list[str]]:
    """Return the syntax tree of a class or function, and its lines."""
    source = dedent(inspect.getsource(thing))
    return ast.parse(source).body[0], source.splitlines()


def short_signature(function: ast.FunctionDef) -> str:
    arguments = deepcopy(function.args)
    arguments.args = arguments.args[1:]
    for each in (*arguments.args, *arguments.kwonlyargs):
        each.annotation = None
    return f"{function.name}({ast.unparse(arguments)})"


def signature(thing: Any) -> tuple[str, str]:
    """Return how a function or class is called, as the source has it, and what a class's __init__ says."""
    tree, lines = parsed(thing)
    if inspect.isclass(thing):
        if not any("def __init__(" in inspect.getsource(each) for each in ours(thing.__mro__)):
            fields = [
                ast.unparse(node.target) + (f"={ast.unparse(node.value)}" if node.value else "")
                for node in tree.body
                if isinstance(node, ast.AnnAssign)
            ]
            return f"{thing.__name__}({', '.join(fields)})", ""
        tree, lines = parsed(thing.__init__)
    head = "\n".join(lines[tree.lineno - 1 : tree.body[0].lineno - 1]).partition("(")[2]
    head = re.sub(r"^(\n +)?self(,\n(?= ) +|, )?", lambda found: found[1] or "", head[: head.rindex(":")])
    remarks = ast.get_docstring(tree) if inspect.isclass(thing) else None
    return f"{thing.__name__}({head.removesuffix(' -> None')}", remarks or ""


def ours(kinds: Iterable[type]) -> list[type]:
    return [each for each in kinds if each.__module__.startswith(("game.", "controllers."))]


def members(kind: type) -> Iterator[Row]:
    """Yield the public members of a class, each with its docstring or the comment beside or above it."""
    tree, lines = parsed(kind)
    found: dict[str, Row] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            label = node.name if node.decorator_list else short_signature(node)
            found[node.name] = label, ast.get_docstring(node) or ""
        elif isinstance(node, ast.AnnAssign | ast.Assign):
            target = ast.unparse(node.target if isinstance(node, ast.AnnAssign) else node.targets[0])
            if node in tree.body or target.startswith("self."):
                above = [line.strip()[2:] for line in lines[: node.lineno - 1][::-1][:1] if line.strip()[:1] == "#"]
                name, comment = target.removeprefix("self."), lines[node.lineno - 1].partition("  # ")[2]
                found.setdefault(name, (name, comment or "".join(above)))
    fields = [ast.unparse(node.target) for node in tree.body if isinstance(node, ast.AnnAssign)]
    listed = MEMBERS[kind.__name__].split() if kind.__name__ in MEMBERS else fields
    return (found[name] for name in listed if not name.startswith("_"))


def entry(name: str, thing: Any, *, built: bool = True) -> Iterator[str]:
    """Describe one name. built says that users call it, and so need its signature."""
    yield f"### `{name}`"
    if not callable(thing):
        yield "The release, as text." if name == "__version__" else f"`{thing!r}`"
        return
    call, remarks = signature(thing) if built else ("", "")
    yield from (call and f"```python\n{call}\n```", ast.get_docstring(parsed(thing)[0]) or "", remarks)
    if inspect.isclass(thing):
        yield table("member", members(thing))


def python() -> Iterator[str]:
    yield "## `import safemerge`"
    yield "These names keep working in later releases, also from `game` and `controllers`. Modules are private."
    for name in sorted(safemerge.__all__, key=str.lower):  # type: ignore[attr-defined]
        yield from entry(name, getattr(safemerge, name), built=name not in NOT_BUILT)
    yield "## What those hand you"
    for kind in RETURNED:
        yield from entry(kind.__name__, kind, built=False)
    yield "## `import safemerge.envs`"
    yield "It registers two environments, whose arguments `gymnasium.make` passes on. See [Training](training.md)."
    for name, thing in (
        ENVIRONMENTS | {name: getattr(safemerge.envs, name) for name in safemerge.envs.__all__}
    ).items():
        yield from entry(name, thing)


def page() -> str:
    opening = "# Reference", "`python docs/scripts/reference.py` writes this page from the source. Edit that, not this."
    text = "\n\n".join(filter(None, (*opening, *commands(), *python())))
    return re.sub(r"docs/(\w+\.md)", r"[\1](\1)", text) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
