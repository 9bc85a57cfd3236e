"""Runs work in worker processes, and returns the results in order.

Workers only save time. Whatever they fail to do, the command does itself. So if any process
outgrows its share of the memory, the workers are ended and the command goes on alone.
"""

import multiprocessing
import os
import pickle
import shutil
import signal
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from gc import disable as disable_collector
from itertools import islice
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from irlive.base.waiting import finished
from irlive.cli.resources import CAN_FORK, growth_limited, memory_share, memory_watched

Task = TypeVar("Task")
Result = TypeVar("Result")
_TASKS_A_WORKER = 3  # how many are under way at once, which bounds the results that are held
_STDERR = 2
_MOST_WORKERS = 61  # Windows allows no more
_TROUBLE = (OSError, RuntimeError, ImportError)  # a broken pool is a RuntimeError
# These two are used in a worker.
_work: Callable[[Any], object]
_worker_context = ExitStack()


def start_method() -> str:
    """Forking is quickest, but it is safe only with no other thread running."""
    return "fork" if CAN_FORK and threading.active_count() == 1 else "spawn"


class Pool(ExitStack, Generic[Task, Result]):
    """A pool whose workers end with its `with` block. Each gets `work` once, so that may be large.

    Results come back in files. In a pipe, a worker that died halfway through a long message would
    leave the executor waiting for the rest.
    """

    def __init__(self, work: Callable[[Task], Result], workers: int) -> None:
        super().__init__()
        self._work, self._workers = work, min(workers, _MOST_WORKERS)
        self._executor: ProcessPoolExecutor | None = None
        self._folder = ""

    def start(self) -> None:
        with suppress(*_TROUBLE):
            self._folder = tempfile.mkdtemp(prefix="irlive-")
            self.callback(shutil.rmtree, self._folder, ignore_errors=True)
            share = memory_share(self._workers + 1)
            context = multiprocessing.get_context(start_method())
            settings = self._work, self._folder, share
            with _errors_muted():
                executor = ProcessPoolExecutor(self._workers, context, _set_up_worker, settings)
            self.callback(executor.shutdown)
            end_workers = partial(_end_children, set(multiprocessing.active_children()))
            self.callback(end_workers)
            with _errors_muted():
                executor.submit(int)  # this forks them all, but spawns only the first
            self.enter_context(growth_limited(share, end_workers))
            self._executor = executor

    def results(self, tasks: Iterable[Task]) -> Iterator[Result]:
        begun = (self._begin(task, number) for number, task in enumerate(tasks))
        waiting = deque(islice(begun, _TASKS_A_WORKER * self._workers))
        while waiting:
            task, path, future = waiting.popleft()
            waiting.extend(islice(begun, 1))
            if future and not finished(future).exception():
                result = cast(Result, pickle.loads(path.read_bytes()))
                path.unlink()
                yield result
            else:
                yield self._work(task)  # an error in the work itself is raised again here

    def _begin(self, task: Task, number: int) -> "tuple[Task, Path, Future[None] | None]":
        path = Path(self._folder, str(number))
        with suppress(*_TROUBLE), _errors_muted():
            return task, path, self._executor.submit(_do, task, path) if self._executor else None
        return task, path, None


@contextmanager
def _errors_muted() -> Iterator[None]:
    """Give the processes that start meanwhile no standard error, as they have nothing to report.

    A worker would otherwise print a traceback if Ctrl-C came before it was ready to ignore that.
    """
    own = os.dup(_STDERR)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STDERR)
        yield
    finally:
        os.dup2(own, _STDERR)
        os.close(own)


def _end_children(spared: set[Any]) -> None:
    for worker in set(multiprocessing.active_children()) - spared:
        worker.kill()


def _set_up_worker(work: Callable[[Any], object], folder: str, memory: int) -> None:
    global _work
    _work = work
    disable_collector()  # as in the command itself
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the command's to deal with
    for name in ("SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    _worker_context.enter_context(memory_watched())
    _worker_context.enter_context(growth_limited(memory, partial(os._exit, 1)))
    threading.Thread(target=_end_with_parent, args=[folder], daemon=True).start()


def _end_with_parent(folder: str) -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)


def _do(task: object, path: Path) -> None:
    path.write_bytes(pickle.dumps(_work(task), pickle.HIGHEST_PROTOCOL))
