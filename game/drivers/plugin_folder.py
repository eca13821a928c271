"""Runs a user's files as they are on disk now, where Python would keep whatever it imported first."""

import sys
from collections.abc import Sequence
from hashlib import sha256
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from secrets import token_hex
from types import CodeType, ModuleType

from game.errors import InputError

MODULE_PREFIX = "_safemerge_plugin_"

_NEVER_NEIGHBOURS = ("safemerge", "game", "controllers", "__main__", "__mp_main__")


def digest(file: Path) -> str | None:
    """Return a hash of a file's contents, or None if it cannot be read."""
    try:
        return sha256(file.read_bytes()).hexdigest()
    except OSError:
        return None


def _top(name: str) -> str:
    return name.partition(".")[0]


class _SourceLoader(SourceFileLoader):
    """Ignores cached bytecode, which hides an edit that keeps a file's size within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


class PluginFolder:
    """The plug-ins loaded from one folder, and the neighbours that were imported from it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.edition = token_hex(8)  # new whenever the plug-ins are forgotten
        self.digests: dict[Path, str | None] = {}  # of each file, when it was loaded
        self.plugins: dict[Path, ModuleType] = {}
        self._neighbours: dict[str, Path] = {}  # by their modules' names
        for name, module in list(sys.modules.items()):  # The user's own program may have imported some.
            if isinstance(module, ModuleType):
                self.note(name, vars(module).get("__file__"))

    def note(self, name: str, origin: str | None) -> bool:
        """Remember a module, and return True, if it is a neighbour. An environment kept in the folder holds none."""
        top = _top(name)
        if not origin or top in _NEVER_NEIGHBOURS or not origin.startswith(str(self.path / top)):
            return False
        file = Path(origin)
        if _top(file.relative_to(self.path).parts[0]) != top:
            return False
        self._neighbours[name] = file
        self.digests.setdefault(file, digest(file))
        return True

    def load(self, file: Path) -> ModuleType:
        """Run a plug-in's file. It raises whatever that raises."""
        self.enter()
        # A name of its own keeps a user's game.py or controllers/ from taking the place of ours.
        name = MODULE_PREFIX + sha256(bytes(file)).hexdigest()[:16]
        # With the loader given, the file's ending may be in any case.
        spec = spec_from_file_location(name, file, loader=(loader := _SourceLoader(name, str(file))))
        assert spec
        sys.modules[name] = module = module_from_spec(spec)
        self.digests[file] = digest(file)
        loader.exec_module(module)
        self.plugins[file] = module
        return module

    def enter(self) -> None:
        """Let imports find this folder's files, before those of the same name beside other plug-ins."""
        for other in [folder for folder in _folders.values() if folder is not self]:
            theirs = {_top(name) for name in other._neighbours}
            packages = {top for top in theirs if (self.path / top).is_dir()}
            other._unimport(packages | {top for top in theirs if (self.path / f"{top}.py").is_file()})
            # A package with no __init__.py loses to any other of its name, whatever their order.
            if any(not (self.path / top / "__init__.py").exists() for top in packages):
                other._leave_path()
        self._leave_path()
        if str(self.path) not in sys.path:
            _added.add(str(self.path))
            first = next((index for index, entry in enumerate(sys.path) if entry in _added), len(sys.path))
            sys.path.insert(first, str(self.path))
        invalidate_caches()

    def refresh(self) -> None:
        """Forget what has been edited since it was loaded."""
        if edited := self._edited():
            self.forget(neighbours=not edited.isdisjoint(self._neighbours.values()))

    def forget(self, *, neighbours: bool) -> None:
        """Have the plug-ins loaded again; and all the neighbours if asked, since each may hold parts of another."""
        if neighbours:
            # Python cannot load compiled code twice, so a package that has any stays as it is.
            fixed = {_top(name) for name, file in self._neighbours.items() if file.suffix != ".py"}
            kept = {name: file for name, file in self._neighbours.items() if _top(name) in fixed}
            for file in self._edited().intersection(kept.values()):
                raise InputError(
                    f"{file} has changed, and compiled code loads only once: restart Python or the workers"
                )
            self._unimport({_top(name) for name in self._neighbours} - fixed)
            self._neighbours = kept
        self.digests = {file: self.digests[file] for file in self._neighbours.values()}
        self.plugins, self.edition = {}, token_hex(8)

    def _leave_path(self) -> None:
        if str(self.path) in _added and str(self.path) in sys.path:
            sys.path.remove(str(self.path))

    def _edited(self) -> set[Path]:
        return {file for file, loaded in list(self.digests.items()) if digest(file) != loaded}

    def _unimport(self, packages: set[str]) -> None:
        for name in [name for name in sys.modules.copy() if _top(name) in packages]:
            origin = getattr(sys.modules[name], "__file__", None)  # A folder with no __init__.py has none.
            if origin is None or Path(origin).is_relative_to(self.path):
                del sys.modules[name]


class _NeighbourFinder:
    """Finds what Python would find, and notes each neighbour as it is imported, even in the middle of a round."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        noted = [folder for folder in list(_folders.values()) if spec and folder.note(name, spec.origin)]
        if noted and spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _SourceLoader(name, spec.loader.path)
        return spec


_folders: dict[Path, PluginFolder] = {}
_added: set[str] = set()  # to sys.path, by us


def folder_of(file: Path) -> PluginFolder:
    if not _folders:
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _NeighbourFinder)
    if file.parent not in _folders:
        _folders[file.parent] = PluginFolder(file.parent)
    return _folders[file.parent]
