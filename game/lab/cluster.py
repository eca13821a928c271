"""A Dask cluster, whose workers are used only if they run the same safemerge as we do."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from game.errors import InputError, shown
from game.version import __version__


@cache
def identity() -> str:
    """Return the version and a hash of the code, as at this process's first batch: a worker never imports it again."""
    root, code = Path(__file__).parents[2], sha256()
    files = [file for package in ("controllers", "game") for file in (root / package).rglob("*.py")]
    for parts in sorted(file.relative_to(root).parts for file in files):
        if "bundled" not in parts and not any(part.startswith(".") for part in parts):  # Only some installs have these.
            code.update(root.joinpath(*parts).read_bytes().replace(b"\r\n", b"\n"))
    return f"safemerge {__version__} (code {code.hexdigest()[:8]})"


class Cluster:
    def __init__(self, client: Any) -> None:
        self._client = client
        self.threads: int = max(sum(client.nthreads().values()), 1)

    def submit(self, function: Callable[[Any], Any], item: object) -> Any:
        """Return a future, whose result goes to `checked`. Every task is checked, since a worker may join late."""

        # Dask sends a nested function whole, so even a worker with no safemerge can run this one.
        def task(wanted: str, work: bytes) -> tuple[str, Any]:
            try:
                from game.version import __version__ as theirs
            except ImportError:
                return "no safemerge", None
            try:
                from game.lab.cluster import identity as their_identity  # noqa: PLW0406 (the worker's copy)
            except ImportError:
                return f"safemerge {theirs}", None
            if their_identity() != wanted:
                return their_identity(), None
            call, argument = pickle.loads(work)
            return wanted, call(argument)

        return self._client.submit(task, identity(), pickle.dumps((function, item)), pure=False)

    @staticmethod
    def checked(result: tuple[str, Any]) -> Any:
        theirs, answer = result
        if theirs != identity():
            raise InputError(
                f"--dask: a worker has {theirs}, and this is {identity()}; install the same there, and restart it"
            )
        return answer


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--dask needs an extra: in the project\'s folder, run pip install ".[dask]"') from None
    connect: Any = Client
    try:
        client = connect(address, timeout=5, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"--dask: no Dask scheduler answers at {shown(address)}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=30)
        except TimeoutError:
            raise InputError(f"--dask: the cluster at {shown(address)} has no workers") from None
        yield Cluster(client)
