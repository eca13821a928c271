"""Maps a function over many items in other processes, in order, in bounded memory, and stops cleanly."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeVar

from game.errors import PluginError
from game.lab.cluster import connected

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]

_WORTH_A_PROCESS = 8  # items; starting a worker takes as long as a few rounds
_QUEUED = 16  # items for each worker, so that one slow item does not idle the rest
_MOST_JOBS = 61  # Windows allows no more.


class Workers(NamedTuple):
    jobs: int | None = None  # None: all cores, if there is enough to do; 0: all cores
    dask: str | None = None  # a scheduler's address


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def in_order(
    function: Callable[[Item], Answer], items: Iterable[Item], total: int, workers: Workers
) -> Iterator[Iterator[Answer]]:
    """Give the answers, in the order of the items. Leaving the block stops whatever still runs."""
    with hired(workers, total) as mapped:
        yield mapped(function, items)


@contextmanager
def hired(workers: Workers, total: int, at_once: int = _MOST_JOBS) -> Iterator[Mapper]:
    """Give a `map` whose workers last as long as the block. It is to get total items in all, and at_once in a call."""
    wanted = total // _WORTH_A_PROCESS if workers.jobs is None else total
    jobs = min(workers.jobs or cores(), wanted, at_once, _MOST_JOBS)
    if workers.dask:
        with connected(workers.dask) as cluster:
            window = _QUEUED * cluster.threads
            yield lambda function, items: map(cluster.checked, _windowed(cluster.submit, window, function, items))
    elif jobs <= 1:
        yield map
    else:
        with _pool(jobs) as pool:
            yield partial(_windowed, pool.submit, _QUEUED * jobs)


def _windowed(
    submit: Callable[..., Any], window: int, function: Callable[[Item], Any], items: Iterable[Item]
) -> Iterator[Any]:
    pending: deque[Any] = deque()
    for item in items:
        pending.append(submit(function, item))
        if len(pending) >= window:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


@contextmanager
def _pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _become_worker)
    try:
        # Workers inherit this, so that Ctrl-C cannot make one print a traceback while it starts up.
        usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            for _ in range(jobs):
                pool.submit(int)
        finally:
            signal.signal(signal.SIGINT, usual)
        yield pool
    except BrokenProcessPool:
        raise PluginError("a worker process died: a plug-in crashed or ended it, or memory ran out") from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown()


def _become_worker() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def leave_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()
