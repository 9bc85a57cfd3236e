"""Runs work in the standard library's pool of processes, and returns the results in order.

Workers only save time. At their first failure the results end, and the caller does the rest.
Results come back in files. In a pipe, a worker that died halfway through a long message would leave
the pool waiting for the rest.
"""

import gc
import multiprocessing
import os
import pickle
import shutil
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from irlive.base import timings

Item = TypeVar("Item")
Result = TypeVar("Result")

_TASKS_A_WORKER = 3  # how many are under way at once, which bounds the results that are held
_LONGEST_TEXT = 40_000_000  # characters; passing more would take longer than making it anew
_ENDING_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]

# These two are set in a worker.
_work: Callable[[Any], object]
_items: Sequence[object]


def start_method() -> str:
    """Forking is quickest, but it is safe only on Linux, and with no other thread running."""
    return "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"


def finished(future: Future[Result]) -> Future[Result]:
    """Return the future once it is done. On Windows, Ctrl-C cannot end a wait that has no limit."""
    while not future.done():
        wait([future], 0.05)
    return future


def pool_results(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    tasks: Sequence[slice],
    workers: int,
    needs_fork: bool,
    set_up: Callable[[], None],
) -> Generator[Result, None, None]:
    """Yield the result of each item, up to the first task that fails. Then end the workers."""
    if needs_fork and start_method() != "fork":
        return
    with suppress(OSError, RuntimeError, ImportError), ExitStack() as cleanup:
        with _signals_blocked():
            folder = cleanup.enter_context(
                TemporaryDirectory(prefix="irlive-", ignore_cleanup_errors=True)
            )
            context = multiprocessing.get_context(start_method())
            pool = ProcessPoolExecutor(workers, context, _start, (work, items, folder, set_up))
            cleanup.enter_context(pool)
            cleanup.callback(_end_workers)

        def begin(task: slice) -> Future[Path]:
            with _signals_blocked():  # a worker may start now, and inherits this until it is ready
                return pool.submit(_do, task, Path(folder, str(task.start)))

        begun = map(begin, tasks)
        waiting = deque(islice(begun, _TASKS_A_WORKER * workers))
        while waiting and not finished(waiting[0]).exception():
            path = waiting.popleft().result()
            waiting.extend(islice(begun, 1))
            results, seconds = pickle.loads(path.read_bytes())
            path.unlink()
            for phase, more in seconds.items():
                timings.seconds[phase] += more
            yield from results


@contextmanager
def _signals_blocked() -> Iterator[None]:
    """Act on a signal only after this block. Python drops an exception in the hooks of a fork."""
    if sys.platform == "win32":  # this is as near as Windows comes, and a new worker inherits it
        from ctypes import windll

        windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            windll.kernel32.SetConsoleCtrlHandler(None, False)
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, _ENDING_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _end_workers() -> None:
    for worker in multiprocessing.active_children():
        worker.kill()


def _start(
    work: Callable[[Any], object], items: Sequence[object], folder: str, set_up: Callable[[], None]
) -> None:
    global _work, _items
    _work, _items = work, items
    set_up()
    gc.disable()  # as in the command itself
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the command's to deal with
    if sys.platform != "win32":  # the pool ends its other workers so, if one of them dies
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    threading.Thread(target=_end_with_parent, args=[folder], daemon=True).start()


def _end_with_parent(folder: str) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)


def _do(task: slice, path: Path) -> Path:
    timings.seconds.clear()
    results = [_finished(_work(item)) for item in _items[task]]
    path.write_bytes(pickle.dumps((results, timings.seconds), pickle.HIGHEST_PROTOCOL))
    return path


def _finished(result: object) -> object:
    """Make all of a result that is an iterator."""
    if not isinstance(result, Iterator):
        return result
    pieces, length = [], 0
    for piece in result:
        pieces.append(piece)
        if (length := length + len(piece)) > _LONGEST_TEXT:
            raise MemoryError
    return iter(pieces)
