"""Lets `game` and `controllers` be found beside a user's own packages of those names."""

from importlib import import_module
from importlib.util import find_spec
from os import listdir, path

_ROOT = path.dirname(path.dirname(path.realpath(__file__)))


def claim_packages() -> None:
    """Where a user's package has the name of one of ours, add our modules to it, as a namespace package would."""
    for name in ("controllers", "game"):
        ours, found = path.join(_ROOT, name), find_spec(name)
        if found is None or found.origin is None or path.dirname(path.realpath(found.origin)) == ours:
            continue
        folders = [each for each in found.submodule_search_locations or () if each != ours]
        taken = [path.join(each, module) for each in folders for module in sorted(_modules(each) & _modules(ours))]
        if taken or not folders:
            clash = taken[0] if taken else found.origin
            raise ImportError(f"{clash} hides a part of safemerge, whose package `{name}` has that name; rename it")
        if ours not in (search := import_module(name).__path__):
            search.append(ours)


def _modules(folder: str) -> set[str]:
    entries = (each for each in listdir(folder) if each.endswith(".py") or path.isdir(path.join(folder, each)))
    return {each.removesuffix(".py") for each in entries if not each.startswith("__")}
