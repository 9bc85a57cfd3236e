"""The command line, which is the only code that prints, exits or knows about flags.

main.py       Chooses the command, and turns whatever happens into an exit status.
arguments.py  The commands. flags.py has their arguments, and help_texts.py their help.
commands/     What each command does.
job.py        Hands out a command's tasks, and prints what they yield.
request.py    What a task gets: the options, and the way to read its inputs.
files.py      Expands folders and wildcards.
output.py     Writes to standard output or to a file.
console.py    Asks what a terminal can do, and shows a progress bar.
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

        status = main(sys.argv[1:])
        _flush_streams()
    except (KeyboardInterrupt, SystemExit) as ending:
        status = 130 if isinstance(ending, KeyboardInterrupt) else int(ending.code or 0)
        _flush_streams()
    except _Terminated as terminated:
        os._exit(128 + terminated.args[0])  # without flushing, which a full pipe would block
    gc.freeze()  # or the interpreter would collect everything on its way out
    sys.exit(status)


def _flush_streams() -> None:
    for descriptor, stream in enumerate((sys.stdout, sys.stderr), 1):
        try:
            stream.flush()
        except (OSError, AttributeError):
            # `main` has dealt with the failure. This keeps Python from failing again as it ends.
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
