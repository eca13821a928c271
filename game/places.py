"""Where the product's own files are, and where a user's go."""

import os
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


def write_whole(path: Path, data: bytes) -> None:
    """Replace a file in one step, so that a crash leaves the old one or the new one, never half."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
