"""Where the product's own files are, and where a user's go."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries assets and configs inside the package; in a checkout they lie beside it.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

ASSETS = _ROOT / "assets"
CONFIGS = _ROOT / "configs"


def _own_folder(usual: Path) -> Path:
    return Path(os.environ.get("SAFEMERGE_HOME") or usual / "safemerge")


def logs_folder() -> Path:
    return _own_folder(platformdirs.user_documents_path()) / "logs"


def studies_folder() -> Path:
    return _own_folder(platformdirs.user_documents_path()) / "studies"


def preferences_folder() -> Path:
    return _own_folder(platformdirs.user_config_path())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a draft to write, which then replaces path in one step. A crash leaves the old file or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.getpid()}.{path.name[-40:]}.part")
    try:
        draft.touch()
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_whole(path: Path, data: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(data)
