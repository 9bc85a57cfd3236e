"""Times the phases of a command, and shows the current one once work has lasted a second."""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Lock, Thread
from time import perf_counter

from irlive.base.resources import is_address_space_limited
from irlive.base.terminal import printable
from irlive.base.wording import shorten
from irlive.cli.console import takes_escapes

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2
_ERASE_LINE = "\r\x1b[K"


def _pager_has_terminal() -> bool:
    """Tell whether a pager at the end of our pipe has taken the terminal out of line mode."""
    if sys.platform == "win32":
        return False
    import termios

    try:
        return not termios.tcgetattr(sys.stderr)[3] & termios.ICANON
    except termios.error:
        return False


class Progress:
    def __init__(self) -> None:
        self.subject = ""
        self.seconds: dict[str, float] = defaultdict(float)
        self._phase = ""
        self._outer: list[str] = []
        self._fraction: Callable[[], float] | None = None
        self._started = self._phase_since = self._quiet_since = perf_counter()
        self._terminal = Lock()
        self._stopped = Event()
        self._on_screen = False
        self._drawer: Thread | None = None

    def phase(self, name: str) -> "Progress":
        """Enter a phase, in a `with` statement. Phases nest, and only the innermost is timed."""
        self._outer.append(self._phase)
        self._switch(name)
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        self._switch(self._outer.pop())

    def _switch(self, name: str) -> None:
        now = perf_counter()
        self.seconds[self._phase] += now - self._phase_since
        self._phase, self._phase_since, self._fraction = name, now, None

    def add(self, seconds: dict[str, float]) -> None:
        """Add a worker's times. So the phases may come to more than the total."""
        for name, more in seconds.items():
            self.seconds[name] += more

    def watch(self, fraction: Callable[[], float]) -> None:
        self._fraction = fraction

    def timings(self) -> str:
        _, command, *steps = self.seconds  # the command's own share is deriving and writing
        lines = [(name, self.seconds[name]) for name in (*steps, command)]
        lines.append(("total", perf_counter() - self._started))
        return "".join(f"{name:13}{seconds:9.3f} s\n" for name, seconds in lines)

    @contextmanager
    def shown(self) -> Iterator[None]:
        if takes_escapes(sys.stderr) and not is_address_space_limited():
            self._start_drawing()
        try:
            yield
        finally:
            with self.hidden():
                self._stopped.set()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the drawing thread for a while, so that the process can safely fork."""
        if drawer := self._drawer:
            self._stopped.set()
            drawer.join()
            self._stopped.clear()
        try:
            yield
        finally:
            if drawer:
                self._start_drawing()

    def _start_drawing(self) -> None:
        self._drawer = Thread(target=self._draw_until_stopped, daemon=True)
        try:
            self._drawer.start()
        except RuntimeError:  # the system allows no more threads
            self._drawer = None

    @contextmanager
    def hidden(self, stay_hidden: bool = False) -> Iterator[None]:
        """Erase the progress line for other output. `stay_hidden` keeps it off until the next."""
        with self._terminal:
            if self._on_screen:
                self._write(_ERASE_LINE)
                self._on_screen = False
            yield
            self._quiet_since = float("inf") if stay_hidden else perf_counter()

    def _draw_until_stopped(self) -> None:
        while not self._stopped.wait(_REFRESH_SECONDS):
            with self._terminal:
                now, fraction = perf_counter(), self._fraction
                due = now - self._quiet_since >= _QUIET_SECONDS and not self._stopped.is_set()
                if due and not _pager_has_terminal():
                    done = f" {fraction():.0%}" if fraction else ""
                    subject = printable(shorten(self.subject)[-40:])
                    status = f"{subject}: {self._phase}{done} ({now - self._started:.0f} s)"
                    self._write(_ERASE_LINE + status + "\r")
                    self._on_screen = True

    @staticmethod
    def _write(text: str) -> None:
        sys.stderr.write(text)
        sys.stderr.flush()
