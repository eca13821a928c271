"""Tells what a study's owner changed from what a later release did, by keeping what the owner wrote."""

from collections.abc import Iterator
from typing import Annotated, Any

import msgspec

from game.errors import InputError
from game.settings.loading import load_settings
from game.settings.model import Settings
from game.settings.schema import as_tree, build, differences


class Choices(msgspec.Struct, kw_only=True):
    """What was asked for, of a protocol or of one scenario's settings. Keys are dotted, as in `safety.gain`."""

    own: dict[str, Any] = {}  # the values in the owner's files and flags, as written
    bundled: dict[str, list[str]] = {}  # each of our files that was named, and the keys that it set

    def add(self, tree: object, bundled_as: str | None = None) -> None:
        """Lay one more file, or the flags, over the earlier ones."""
        # What a scenario needs changed is a setting like any other.
        values = {key.removeprefix("scenario.settings."): value for key, value in leaves(_numbered(tree or {}))}
        if bundled_as:
            self.bundled.setdefault(bundled_as, []).extend(values)
        else:
            self.own |= values


class StudyChoices(msgspec.Struct, kw_only=True):
    protocol: Choices
    settings: Annotated[list[Choices], msgspec.Meta(min_length=1)]  # for each scenario that the owner named, or for all

    def of_scenario(self, place: int) -> Choices:
        return self.settings[min(place, len(self.settings) - 1)]


def edited_keys(then: Choices | None, now: Choices, in_force: Any) -> list[str]:
    """Return the keys that the owner removed, or added or changed to something else than is in force.

    Where no choices were stored, all of today's count as added, and none can be seen to be gone.
    """
    then = then or Choices(bundled=now.bundled)
    written = [key for key, value in now.own.items() if key not in then.own or then.own[key] != value]
    keys = [key for key in written if not _holds(in_force, key, now.own[key])]
    keys += [key for key in then.own if key not in now.own]
    for one, other in ((then, now), (now, then)):
        keys += [key for name, its in one.bundled.items() if name not in other.bundled for key in its]
    return keys


def differences_at(keys: list[str], old: object, new: object) -> Iterator[str]:
    """Yield a phrase for each difference between two trees at or below these keys."""
    trees = _numbered(old), _numbered(new)
    for key in keys:
        (one, other), path = trees, []
        for name in key.split("."):
            if isinstance(one, dict) or isinstance(other, dict):
                one, other = ({"count": 0} if each == [] else each for each in (one, other))
            # A key that is written but not stored, being a shorthand, stands for the section that holds it.
            if not (isinstance(one, dict) and isinstance(other, dict) and (name in one or name in other)):
                break
            one, other = one.get(name), other.get(name)
            path.append(name)
        yield from differences(one, other, ".".join(path))


def _holds(in_force: Any, key: str, value: object) -> bool:
    """Tell whether a value, as it was written, is the one in force."""
    if (key, value) in leaves(_numbered(as_tree(in_force))):
        return True
    try:
        if isinstance(in_force, Settings):  # Loading also turns a car's lane into its y.
            return load_settings(overrides={key: value}, base=in_force) == in_force
        return bool(build(type(in_force), {key: value}, key, in_force) == in_force)
    except InputError:
        return False


def _numbered(tree: object) -> Any:
    """Give the mappings in a list keys from 1, since each has defaults of its own."""
    if isinstance(tree, list) and any(isinstance(item, dict) for item in tree):
        tree = {"count": len(tree)} | {str(number): item for number, item in enumerate(tree, 1)}
    return {name: _numbered(item) for name, item in tree.items()} if isinstance(tree, dict) else tree


def leaves(tree: object, path: tuple[str, ...] = ()) -> Iterator[tuple[str, object]]:
    if isinstance(tree, dict):
        for name, item in tree.items():
            yield from leaves(item, (*path, *(part.strip().lower().replace("-", "_") for part in name.split("."))))
    else:
        yield ".".join(path), tree
