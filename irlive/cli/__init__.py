"""The command line: the only code that prints, exits or knows about flags."""

import gc
import os
import sys


def script() -> None:
    """The `irlive` process."""
    gc.disable()  # the analyses make no cycles, only millions of objects for it to scan
    try:
        from irlive.cli.main import main
        from irlive.cli.memory import memory_watched

        with memory_watched():
            status = main(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    try:
        sys.stdout.flush()
    except (OSError, AttributeError):
        # `main` has dealt with the failure; keep Python from flushing, and failing, once more.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    gc.freeze()  # or the interpreter would collect everything on its way out
    sys.exit(status)
