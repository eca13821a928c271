"""Versioned JSON is read in one way, and each kind of failure says what it is."""

import pytest

from game.errors import InputError
from game.stored import MissingError, UnreadableError, Versioned, read_stored, write_stored


class Note(Versioned, kw_only=True):
    text: str


def test_what_is_written_is_read_back_also_after_notepad_added_its_mark(tmp_path):
    path = tmp_path / "new" / "note.json"
    write_stored(path, Note(text="é"))
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes())
    assert read_stored(path, Note) == Note(version=1, text="é")


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (b"", "damaged"),
        (b'{"text": 3}', "damaged"),
        (b'{"text": "\xff"}', "damaged"),
        (b'{"other": ' + b"[" * 100_000, "damaged"),
        (b'{"text": ["another", "layout"], "version": 2}', "version 2 is newer"),
    ],
    ids=["empty", "wrong type", "not UTF-8", "deep", "newer"],
)
def test_bad_contents_are_named(tmp_path, data, says):
    (tmp_path / "note.json").write_bytes(data)
    with pytest.raises(InputError, match=says) as caught:
        read_stored(tmp_path / "note.json", Note)
    assert type(caught.value) is InputError


def test_a_missing_file_is_told_from_one_that_cannot_be_read_or_written(tmp_path):
    with pytest.raises(MissingError):
        read_stored(tmp_path / "note.json", Note)
    with pytest.raises(UnreadableError) as caught:
        read_stored(tmp_path, Note)
    assert not isinstance(caught.value, MissingError)
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        write_stored(tmp_path / "file" / "note.json", Note(text=""))
