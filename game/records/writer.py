"""Writes a log as its round runs, so that a crash loses next to nothing."""

import errno
import os
import shutil
import threading
from collections import deque
from contextlib import suppress
from itertools import count
from pathlib import Path
from secrets import token_hex
from tempfile import gettempdir
from typing import Any

import msgspec

from game.errors import InputError, reason
from game.records.format import Header, Summary, to_tick
from game.sim.frame import Frame, Result

_INTERVAL = 0.05  # [s] between writes
_ROOM = 5_000_000  # [bytes] that must be free for a round to start

_encoder = msgspec.json.Encoder()


def check_folder(folder: Path) -> None:
    """Make a folder for results, or say why nothing could be saved there."""
    try:
        _prepare(folder)
        # One try, where tempfile would take a refusal on Windows for a name in use, and try others for hours.
        probe = folder / f".{token_hex(8)}.part"
        try:
            probe.write_bytes(b"\n")
        finally:
            with suppress(OSError):  # A virus scanner may still hold it.
                probe.unlink()
    except OSError as error:
        raise InputError(f"{folder}: cannot be written to: {reason(error)}") from None


def _prepare(folder: Path) -> None:
    if folder.is_file():
        raise OSError(errno.ENOTDIR, "It is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    if shutil.disk_usage(folder).free < _ROOM:
        raise OSError(errno.ENOSPC, "The disk is full")


def _create(folder: Path, stem: str, beginning: bytes) -> Path:
    """Return a new file that no other process can get, and that never exists without its beginning."""
    _prepare(folder)
    for number in count(1):
        path = folder / f"{stem}{f'-{number}' * (number > 1)}.jsonl"
        draft = path.with_name(f".{path.name}.part")
        try:
            file = draft.open("xb")  # Holding the draft's name reserves the log's.
        except FileExistsError:
            continue
        try:
            with file:
                if path.exists() or path.with_suffix(".jsonl.gz").exists():
                    raise FileExistsError
                file.write(beginning)
            return draft.rename(path)
        except OSError as error:
            draft.unlink(missing_ok=True)
            if not isinstance(error, FileExistsError):
                raise
    raise AssertionError


class LogWriter:
    """Never raises for a failing disk. It says so in `problem`, keeps what is unwritten, and tries again.

    If the folder still fails at the end, the whole log goes to the system's temporary folder.
    """

    def __init__(self, folder: Path, stem: str, header: Header, first: Frame, *, background: bool) -> None:
        """With background, a thread does all the writing, and add never waits for the disk."""
        self.path: Path | None = None
        self.problem: str | None = None
        self._folder, self._stem, self._previous = folder, stem, first
        self._frames: deque[Frame] = deque()
        self._unwritten = bytearray(_encoder.encode_lines([header, to_tick(first, None)]))
        self._written_to, self._torn = first.t, False
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._keep_writing, name="log", daemon=True) if background else None
        self._write()
        if self._thread:
            self._thread.start()

    def __getstate__(self) -> dict[str, Any]:
        """The copy of a running round writes a whole log of its own, once it goes on."""
        state = vars(self) | {"_closing": self._closing.is_set()}
        if self.path and not self._closing.is_set():
            state |= {"path": None, "_unwritten": bytearray(self.path.read_bytes()) + self._unwritten}
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _closing=threading.Event())
        if state["_closing"]:
            self._closing.set()

    def add(self, frame: Frame) -> None:
        self._frames.append(frame)
        if not self._thread and frame.t - self._written_to >= 2 * _INTERVAL:
            self._written_to = frame.t
            self._torn = True
            self._write()
            self._torn = False

    def close(self, result: Result) -> None:
        self._stop()
        if self._torn:  # Ctrl-C landed inside a write. What is on disk opens as an interrupted log.
            return
        self._write(Summary(**msgspec.structs.asdict(result)))
        if self._unwritten:
            self._rescue()

    def discard(self) -> None:
        """Remove the log of a round that was never driven."""
        self._stop()
        if self.path:
            with suppress(OSError):
                self.path.unlink()
        self.path = None

    def _stop(self) -> None:
        self._closing.set()
        if self._thread:
            self._thread.join()

    def _keep_writing(self) -> None:
        while not self._closing.wait(_INTERVAL):
            self._write()

    def _write(self, summary: Summary | None = None) -> None:
        while self._frames:
            frame = self._frames.popleft()
            self._unwritten += _encoder.encode(to_tick(frame, self._previous)) + b"\n"
            self._previous = frame
        if summary:
            self._unwritten += _encoder.encode(summary) + b"\n"
        try:
            if self.path is None:
                self.path = _create(self._folder, self._stem, bytes(self._unwritten))
                self._unwritten.clear()
            elif self._unwritten:
                with self.path.open("r+b", buffering=0) as file:
                    file.seek(0, os.SEEK_END)
                    while self._unwritten:
                        del self._unwritten[: file.write(self._unwritten)]
                    if summary and self._thread:
                        os.fsync(file.fileno())
            self.problem = None
        except OSError as error:
            self.problem = f"cannot write to {self._folder}: {reason(error)}"

    def _rescue(self) -> None:
        try:
            whole = (self.path.read_bytes() if self.path else b"") + self._unwritten
            spare = Path(gettempdir()) / f"safemerge-{token_hex(8)}"
            spare.mkdir(mode=0o700)  # Not mkdtemp, for the reason in check_folder.
            self.path = _create(spare, self._stem, whole)
            self.problem = f"{self.problem}; the log was saved as {self.path} instead"
        except OSError:
            self.problem = f"{self.problem}; the log is {'incomplete' if self.path else 'lost'}"
