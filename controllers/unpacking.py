"""Lets a record be unpacked, indexed and copied as a named tuple is."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar, Self


class Unpackable(Sequence[Any]):
    """A record that is a sequence of its `_fields`. It may have other attributes besides."""

    __slots__ = ()
    _fields: ClassVar[tuple[str, ...]]
    _keywords: ClassVar[tuple[str, ...]]  # the rest of what its constructor takes

    def __iter__(self) -> Iterator[Any]:
        return (getattr(self, name) for name in self._fields)

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __len__(self) -> int:
        return len(self._fields)

    @classmethod
    def _make(cls, values: Iterable[Any]) -> Self:
        return cls(*values)

    def _asdict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._fields}

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**{name: getattr(self, name) for name in self._fields + self._keywords} | changes)

    __replace__ = _replace
