"""Runs work in worker processes, and returns the results in order.

Workers only save time. At their first failure the results end, and the command does the rest. So
the workers are simply ended if any process outgrows its share of the memory.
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
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from gc import disable as disable_collector
from itertools import count, islice
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, TypeVar

from irlive.base.resources import CAN_FORK, growth_limited, memory_share, memory_watched
from irlive.base.waiting import finished
from irlive.cli.progress import Progress

Task = TypeVar("Task")
Result = TypeVar("Result")
_TASKS_A_WORKER = 3  # how many are under way at once, which bounds the results that are held
_STDERR = 2
_MOST_WORKERS = 61  # Windows allows no more
_TROUBLE = (OSError, RuntimeError, ImportError, EOFError, pickle.UnpicklingError)
_ENDING_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]
# These two are used in a worker.
_work: Callable[[Any], object]
_worker_context = ExitStack()


def start_method() -> str:
    """Forking is quickest, but it is safe only with no other thread running."""
    return "fork" if CAN_FORK and threading.active_count() == 1 else "spawn"


def pool_results(
    work: Callable[[Task], Result],
    tasks: Sequence[Task],
    workers: int,
    progress: Progress,
    needs_fork: bool,
) -> Generator[Result, None, None]:
    """Yield the result of each task, up to the first that fails. Then end the workers.

    Each worker gets `work` once, so that may be large. Results come back in files. In a pipe, a
    worker that died halfway through a long message would leave the executor waiting for the rest.
    """
    with suppress(*_TROUBLE), ExitStack() as pool:
        with progress.paused(), _signals_held():
            if needs_fork and start_method() != "fork":
                return
            executor, folder = _start(pool, work, min(workers, _MOST_WORKERS))
        paths = (Path(folder, str(number)) for number in count())
        begun = map(partial(_begin, executor), tasks, paths)
        waiting = deque(islice(begun, _TASKS_A_WORKER * workers))
        while waiting and not finished(waiting[0][0]).exception():
            _, path = waiting.popleft()
            waiting.extend(islice(begun, 1))
            result = pickle.loads(path.read_bytes())
            path.unlink()
            yield result


def _start(pool: ExitStack, work: Any, workers: int) -> tuple[ProcessPoolExecutor, str]:
    folder = tempfile.mkdtemp(prefix="irlive-")
    pool.callback(shutil.rmtree, folder, ignore_errors=True)
    share, context = memory_share(workers + 1), multiprocessing.get_context(start_method())
    end_workers = partial(_end_children, set(multiprocessing.active_children()))
    with _errors_muted():
        with _hang_up_blocked():
            executor = ProcessPoolExecutor(workers, context, _set_up_worker, (work, folder, share))
        pool.callback(executor.shutdown)
        pool.callback(end_workers)
        executor.submit(int)  # this forks them all, but spawns only the first
    pool.enter_context(growth_limited(share, end_workers))
    return executor, folder


def _begin(executor: ProcessPoolExecutor, task: object, path: Path) -> "tuple[Future[None], Path]":
    with _errors_muted():
        return executor.submit(_do, task, path), path


@contextmanager
def _signals_held() -> Iterator[None]:
    """Act on a signal only after this block. Python drops an exception in the hooks of a fork."""
    arrived: list[int] = []
    handlers = {number: signal.getsignal(number) for number in _ENDING_SIGNALS}
    is_main = threading.current_thread() is threading.main_thread()
    held = [number for number, handler in handlers.items() if callable(handler) and is_main]
    try:
        for number in held:
            signal.signal(number, lambda number, _: arrived.append(number))
        yield
    finally:
        for number in held:
            signal.signal(number, handlers[number])
        for received in arrived:
            signal.raise_signal(received)


@contextmanager
def _hang_up_blocked() -> Iterator[None]:
    """Python's resource tracker starts meanwhile, and inherits this. It has to outlive SIGHUP."""
    if sys.platform == "win32":
        yield
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGHUP])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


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
    for number in _ENDING_SIGNALS:
        if number != signal.SIGINT and callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the command's to deal with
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
