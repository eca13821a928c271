"""Builds frozen dataclasses from parsed files, checking every key and value against their annotations."""

import dataclasses
import types
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from math import isfinite
from numbers import Real
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from controllers.roles import PAIRS
from controllers.settings import FrozenMap, Pairs, PairSafety, Range
from game.errors import InputError, shown, suggestion
from game.settings.text import UNDECODED, parse_number

T = TypeVar("T")

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_MAX_TEXT = 4000
UNWRITTEN = {"written": False}  # a field's metadata: it is read, but has become part of others when they are written


def build(kind: type[T], tree: object, source: str, base: T | None = None) -> T:
    """Return the dataclass that tree describes. What it leaves out comes from base, or the field's default."""
    try:
        built: T = _convert(kind, tree, "", base)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    return built


def as_tree(value: Any) -> dict[str, Any]:
    """Return a dataclass as plain mappings, lists and values."""

    def plain(item: Any) -> Any:
        if dataclasses.is_dataclass(item):
            written = (each.name for each in dataclasses.fields(item) if each.metadata != UNWRITTEN)
            return {name.rstrip("_"): plain(getattr(item, name)) for name in written}
        if isinstance(item, dict):
            return {key: plain(each) for key, each in item.items()}
        if isinstance(item, tuple):
            return [plain(each) for each in item]
        return item.item() if isinstance(item, np.generic) else item

    tree: dict[str, Any] = plain(value)
    return tree


def flattened(tree: dict[str, Any], above: str = "") -> dict[str, Any]:
    """Return a tree's values by their dotted keys."""
    flat: dict[str, Any] = {}
    for name, item in tree.items():
        flat |= flattened(item, _join(above, name)) if isinstance(item, dict) else {_join(above, name): item}
    return flat


def differences(old: object, new: object, key: str = "") -> list[str]:
    """Return a phrase for each value that differs between two trees."""
    if isinstance(old, list) and isinstance(new, list):
        old, new = ({str(index): item for index, item in enumerate(each, 1)} for each in (old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        names = {**old, **new}
        return [each for name in names for each in differences(old.get(name), new.get(name), _join(key, name))]
    return [] if old == new else [f"{key} was {_describe(old)}, now {_describe(new)}"]


@cache
def _fields(kind: type) -> dict[str, Any]:
    """Return each key's type. The field for a key that Python reserves, such as from, ends in an underscore."""
    hints = get_type_hints(kind, include_extras=True)
    return {name.rstrip("_"): hint for name, hint in hints.items() if not name.startswith("_")}


def _join(key: str, name: str) -> str:
    return f"{key}.{name}" if key else name


def _describe(value: object) -> str:
    if isinstance(value, dict):
        return "a mapping"
    return "a list" if isinstance(value, list) else "nothing" if value is None else shown(value)


def _expected(key: str, what: str, value: object) -> InputError:
    return InputError(f"{key + ': ' if key else ''}expected {what}, found {_describe(value)}")


def _convert(kind: Any, value: object, key: str, base: Any = None) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, types.UnionType) and get_origin(arguments[1]) is Literal:
        return _section_or_word(arguments[0], arguments[1], value, key, base)
    if origin in (Union, types.UnionType):
        absent = value is None or (isinstance(value, str) and value.lower() == "none" and arguments[0] is not str)
        return None if absent else _convert(arguments[0], value, key, base)
    if origin is Annotated:
        return _number(arguments[0], arguments[1], value, key)
    if origin is Literal:
        word = _text(value, key).strip().lower()
        if word not in arguments:
            raise InputError(f"{key}: {shown(value)} is unknown; {suggestion(word, list(arguments))}")
        return word
    if origin is tuple:
        value = value.tolist() if isinstance(value, np.ndarray) else value
        if base is not None and isinstance(value, dict) and value and all(str(name)[:1].isdigit() for name in value):
            return _items_changed(arguments[0], value, key, base)
        items = value if isinstance(value, list | tuple) else [] if value is None else [value]
        return tuple(_convert(arguments[0], item, f"{key}.{index}") for index, item in enumerate(items, 1))
    if kind == Pairs:
        return _pairs(value, key, base)
    if origin in (dict, FrozenMap):
        named = _mapping(value, key).items()
        return origin({name: _convert(arguments[-1], item, _join(key, name)) for name, item in named})
    if kind is bool:
        if str(value).strip().lower() not in _BOOLEANS:
            raise _expected(key, "true or false", value)
        return _BOOLEANS[str(value).strip().lower()]
    if kind is str:
        return _text(value, key)
    return value if kind is object else _section(kind, value, key, base)


def _section_or_word(kind: type, word: Any, value: object, key: str, base: Any) -> Any:
    """Read what is either a section or one word, as a role is either a start or `absent`."""
    if isinstance(value, str):
        return _convert(word, value, key)
    return base if value is None and base else _section(kind, value, key, base if isinstance(base, kind) else None)


def _items_changed(kind: type, changes: dict[str, object], key: str, base: tuple[Any, ...]) -> tuple[Any, ...]:
    """Change single items of a list, as the key cars.2.x does."""
    items = list(base)
    for written, item in changes.items():
        number, dot, rest = str(written).partition(".")
        if not (number.isdecimal() and len(number) < 9 and 1 <= int(number) <= len(items)):
            why = f"expected a number from 1 to {len(items)}" if items else f"{key} is empty; give the whole list"
            raise InputError(f"{_join(key, number[:60])}: {why}")
        index = int(number) - 1
        items[index] = _convert(kind, {rest: item} if dot else item, _join(key, number), items[index])
    return tuple(items)


def _pairs(value: object, key: str, base: Pairs | None) -> Pairs:
    """Lay single pairs' constants over the earlier ones. Where nothing is given, the earlier ones are taken away."""
    given = _mapping(value, key)
    pairs, seen = FrozenMap(base if base and given else {}), set()
    for written, item in given.items():
        first, dot, rest = str(written).strip().partition(".")
        name = first.upper()
        if name not in PAIRS:
            hint = f"did you mean '{name[::-1]}'?" if name[::-1] in PAIRS else f"expected one of {', '.join(PAIRS)}"
            raise InputError(f"{_join(key, first[:60])}: unknown pair; {hint}")
        if (name, rest.lower()) in seen:
            raise InputError(f"{_join(key, name + dot + rest)}: appears twice")
        seen.add((name, rest.lower()))
        own = {rest: item} if dot else item
        pairs[name] = _section(PairSafety, own, _join(key, name), pairs.get(name) if own else None)
    return pairs


def _mapping(value: object, key: str) -> Mapping[str, object]:
    if value is not None and not isinstance(value, Mapping):
        raise _expected(key, "lines of the form 'key: value'", value)
    return value or {}


def _text(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise _expected(key, "text", value)
    if UNDECODED in value:
        raise InputError(f"{key}: {shown(value)} is in an unknown encoding; save the file as UTF-8")
    if len(value) > _MAX_TEXT:
        raise InputError(f"{key}: longer than the limit of {_MAX_TEXT:,} characters")
    return value


def _number(kind: type, allowed: Range, value: object, key: str) -> float:
    given = value.item() if isinstance(value, np.ndarray) and value.ndim == 0 else value
    number = parse_number(str(given)) if isinstance(given, str | Real | Decimal) else None
    if number is None and isinstance(given, Real) and not isinstance(given, int):
        number = float(given)  # A Fraction does not print as a decimal.
    whole = kind is int
    if number is None or not isfinite(number) or not allowed.low <= number <= allowed.high or (whole and number % 1):
        raise _expected(key, f"a {'whole ' * whole}number from {allowed.low:g} to {allowed.high:g}", value)
    return int(number) if whole else number


def _section(kind: Any, value: object, key: str, base: Any) -> Any:
    fields = _fields(kind)
    found: dict[str, Any] = {}
    for written, item in _mapping(value, key).items():
        first, dot, rest = str(written).strip().partition(".")
        name = first.lower().replace("-", "_")
        if name not in fields:
            raise InputError(f"{_join(key, first[:60])}: unknown key; {_hint(kind, name, key)}")
        if name in found and not dot and not (dataclasses.is_dataclass(found[name]) or fields[name] == Pairs):
            raise InputError(f"{_join(key, name)}: appears twice")
        earlier = found.get(name, getattr(base, name, None))
        found[name] = _convert(fields[name], {rest: item} if dot else item, _join(key, name), earlier)
    found = {name if name in kind.__dataclass_fields__ else f"{name}_": item for name, item in found.items()}
    if hasattr(kind, "_completed"):
        try:
            found = kind._completed(found)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
    if base is not None:
        return dataclasses.replace(base, **found)
    for field in dataclasses.fields(kind):
        if field.name not in found and field.default is field.default_factory:  # Both are MISSING.
            raise InputError(f"{_join(key, field.name)}: missing")
    return kind(**found)


def _hint(kind: type, name: str, key: str) -> str:
    """Suggest the key meant, which may be a right name that was put one level too high."""
    fields = _fields(kind)
    for section, inner in fields.items():
        if dataclasses.is_dataclass(inner) and isinstance(inner, type) and name in _fields(inner):
            return f"did you mean '{_join(_join(key, section), name)}'?"
    return suggestion(name, list(fields))
