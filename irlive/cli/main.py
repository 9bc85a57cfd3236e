"""Chooses the command and runs it, and turns whatever happens into an exit status."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from irlive.base.errors import IRError
from irlive.cli.arguments import (
    COMMANDS,
    MAKE_THEIR_INPUT,
    TAKE_A_COMMAND,
    command_parser,
    top_parser,
)
from irlive.cli.console import is_terminal, set_encodings
from irlive.cli.job import Job
from irlive.cli.request import BAD_INPUT

_BROKEN_PIPE = 141  # what a shell reports for a tool that SIGPIPE ended
_MEMORY_HINT = "n variables that are all live across n blocks need n*n bits"


def main(arguments: Sequence[str]) -> int:
    set_encodings()
    name, rest = _split_command(list(arguments))
    options = _options(name, rest)
    command = getattr(import_module(f"irlive.cli.commands.{COMMANDS[name].module}"), name)
    job, is_exhausted = Job(options), False
    try:
        with job.running(name):
            command(job)
    except IRError as error:
        job.report(error)
    except BrokenPipeError:
        return _BROKEN_PIPE
    except OSError as error:
        path = None if error.filename is None else str(error.filename)
        job.report(IRError(f"a call to the system failed: {error.strerror or error}", path))
    except MemoryError:
        is_exhausted = True  # reported below, once the exception has let go of its frames
    if is_exhausted:
        job.report(IRError("out of memory", hint=_MEMORY_HINT))
    return job.status


def _options(name: str, arguments: list[str]) -> Namespace:
    parser, command = command_parser(name), list[str]()
    if name in TAKE_A_COMMAND and "--" in arguments:
        cut = arguments.index("--")
        arguments, command = arguments[:cut], arguments[cut + 1 :]
    # Options may stand between files, except that `--` ends them.
    parse = parser.parse_args if "--" in arguments else parser.parse_intermixed_args
    options = parse(arguments)
    options.command = command
    options.files = getattr(options, "files", None) or []
    options.others = getattr(options, "others", None) or []  # for commands that compare files
    if name == "test" and not command:
        parser.error("give the command to test after --, as in: irlive test -- java P4")
    if "-encodedCommand" in command and "-inputFormat" in command:
        parser.error('PowerShell took {} for a block of code; write it in quotes, as "{}"')
    if not options.files and name not in MAKE_THEIR_INPUT:
        if _stdin_is_terminal():
            parser.error("give a FILE, or pipe one in")
        options.files = ["-"]
    if "-" in options.others and [*options.files, *options.others].count("-") > 1:
        parser.error("the two files cannot both be standard input")
    return options


def _stdin_is_terminal() -> bool:
    return sys.stdin is None or is_terminal(sys.stdin)


def _split_command(arguments: list[str]) -> tuple[str, list[str]]:
    """Return the command's name and its arguments. `irlive FILE` means `irlive table FILE`."""
    first = arguments[0] if arguments else ""
    if first in COMMANDS:
        return first, arguments[1:]
    if first in ("-h", "--help", "--version"):
        top_parser().parse_args([first])
    if not arguments and _stdin_is_terminal():
        top_parser().print_help(sys.stderr)
        raise SystemExit(BAD_INPUT)
    if first.isalpha() and not os.path.exists(first):
        from difflib import get_close_matches

        close = get_close_matches(first, COMMANDS, n=1)
        hint = f"did you mean '{close[0]}'?" if close else "see irlive --help"
        top_parser().error(f"'{first}' is neither a command nor a file; {hint}")
    return "table", arguments
