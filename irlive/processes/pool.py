"""Work on several cores, with the results in order.

It is only ever a gain in time: whatever the workers fail to do is done here instead.
"""

import multiprocessing
import os
import pickle
import shutil
import signal
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack, suppress
from gc import disable as disable_collector
from itertools import islice
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

Task = TypeVar("Task")
Result = TypeVar("Result")
_TASKS_A_WORKER = 3  # begun before their turn, which bounds what is held
_MOST_WORKERS = 61  # Windows allows no more
_TROUBLE = (OSError, RuntimeError, ImportError)  # a broken pool is a RuntimeError
_work: Callable[[Any], object]  # in a worker


def start_method() -> str:
    """Forking is quickest, but is safe only on Linux, and with no other thread."""
    return "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"


class Pool(ExitStack, Generic[Task, Result]):
    """No worker outlives the `with` block. `work` is sent to each once, so it may be large.

    Results come back in files: a worker that died halfway through a long message would leave the
    executor waiting for the rest.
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
            context, setting = (
                multiprocessing.get_context(start_method()),
                (self._work, self._folder),
            )
            executor = ProcessPoolExecutor(self._workers, context, _set_up, setting)
            self.callback(executor.shutdown)
            self.callback(_end_children, set(multiprocessing.active_children()))
            executor.submit(int)  # which forks them all
            self._executor = executor

    def results(self, tasks: Iterable[Task]) -> Iterator[Result]:
        begun = (self._begin(task, number) for number, task in enumerate(tasks))
        waiting = deque(islice(begun, _TASKS_A_WORKER * self._workers))
        while waiting:
            task, path, future = waiting.popleft()
            waiting.extend(islice(begun, 1))
            if future and not future.exception():
                result = cast(Result, pickle.loads(path.read_bytes()))
                path.unlink()
                yield result
            else:
                yield self._work(task)  # an error in the work itself is raised again here

    def _begin(self, task: Task, number: int) -> "tuple[Task, Path, Future[None] | None]":
        path = Path(self._folder, str(number))
        with suppress(*_TROUBLE):
            return task, path, self._executor.submit(_do, task, path) if self._executor else None
        return task, path, None


def _end_children(spared: set[Any]) -> None:
    for worker in set(multiprocessing.active_children()) - spared:
        worker.kill()


def _set_up(work: Callable[[Any], object], folder: str) -> None:
    global _work
    _work = work
    disable_collector()  # as in the command itself
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the command's to deal with
    threading.Thread(target=_end_with_parent, args=[folder], daemon=True).start()


def _end_with_parent(folder: str) -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)


def _do(task: object, path: Path) -> None:
    path.write_bytes(pickle.dumps(_work(task), pickle.HIGHEST_PROTOCOL))
