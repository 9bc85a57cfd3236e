"""The command line, which is the only code that prints, exits or knows about flags.

main.py        Chooses the command, and turns whatever happens into an exit status.
arguments.py   The commands. flags.py has their arguments, and help_texts.py their help.
commands/      What each command does.
job.py         What every command shares: reading its inputs, and reporting errors.
procedures.py  Analyses each procedure of a file, on as many cores as pay.
tables.py      Chooses the plain way or the bulk way for `table` and `summary`.
files.py       Expands folders and wildcards.
output.py      Writes to standard output or to a file. console.py asks what a terminal can do.
progress.py    Times the phases, and shows the current one.
parallel/      Shares work between cores.
resources.py   Keeps within the cores and the memory that the system allows.
"""

import gc
import os
import signal
import sys


class _Terminated(BaseException):
    """SIGTERM or SIGHUP has arrived. As an exception it removes drafts, and ends any children."""


def _terminate(number: int, _frame: object) -> None:
    raise _Terminated(number)


def _handle_signals() -> None:
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, _terminate)
    if sys.platform != "win32":
        # If SIGCHLD is inherited as ignored, the system throws away each child's exit status.
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)


def script() -> None:
    """Run the `irlive` process."""
    gc.disable()  # it would scan millions of objects in vain, so a Job runs it between inputs
    try:
        _handle_signals()
        from irlive.cli.main import main
        from irlive.cli.resources import memory_watched

        with memory_watched():
            status = main(sys.argv[1:])
        _flush_output()
    except KeyboardInterrupt:
        status = 130
        _flush_output()
    except _Terminated as terminated:
        os._exit(128 + terminated.args[0])  # without flushing, which a full pipe would block
    gc.freeze()  # or the interpreter would collect everything on its way out
    sys.exit(status)


def _flush_output() -> None:
    try:
        sys.stdout.flush()
    except (OSError, AttributeError):
        # `main` has dealt with the failure. This keeps Python from flushing, and failing, again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
