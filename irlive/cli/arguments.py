"""Lists every command with its arguments. Only the chosen one's parser is built."""

import sys
from argparse import ArgumentParser, HelpFormatter, RawDescriptionHelpFormatter
from contextlib import suppress
from typing import NamedTuple, NoReturn

from irlive.base.terminal import printable
from irlive.base.version import VERSION
from irlive.cli import flags
from irlive.cli.console import style_for
from irlive.cli.help_texts import HELP_TEXTS
from irlive.cli.request import BAD_INPUT


class Subcommand(NamedTuple):
    module: str  # in commands/; it has a function of the command's name
    summary: str
    arguments: tuple[flags.Argument, ...]


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        with suppress(OSError):  # standard error may be full
            super().error(printable(message))
        raise SystemExit(BAD_INPUT)


COMMANDS = {
    "table": Subcommand(
        "liveness",
        "which variables are live at each statement",
        (
            flags.files,
            flags.formats("text", "json", "csv", "markdown", "dot"),
            flags.selection,
            flags.places,
            flags.variables,
            flags.columns,
            flags.rounds,
            flags.width,
        ),
    ),
    "summary": Subcommand(
        "liveness",
        "each procedure's size and peak register pressure",
        (flags.files, flags.formats("text", "json", "csv"), flags.selection, flags.width),
    ),
    "ranges": Subcommand(
        "liveness",
        "each variable's live range",
        (
            flags.files,
            flags.formats("text", "json", "csv"),
            flags.selection,
            flags.places,
            flags.variables,
            flags.width,
        ),
    ),
    "interference": Subcommand(
        "liveness",
        "which variables cannot share a register",
        (
            flags.files,
            flags.formats("text", "json", "csv", "dot"),
            flags.selection,
            flags.variables,
            flags.width,
        ),
    ),
    "why": Subcommand(
        "why",
        "the path that keeps a variable live",
        (flags.one_file, flags.why, flags.unfolded),
    ),
    "check": Subcommand(
        "check",
        "mistakes in one file, such as reading an unset temp",
        (flags.files, flags.formats("text", "json"), flags.selection, flags.check, flags.unfolded),
    ),
    "diff": Subcommand(
        "diff",
        "where your own liveness pass goes wrong",
        (flags.file_and_table, flags.formats("text", "json"), flags.selection, flags.unfolded),
    ),
    "verify": Subcommand(
        "verify",
        "whether your Kanga or Spiglet does what its source does",
        (
            flags.source_and_targets,
            flags.formats("text", "json", "csv"),
            flags.procedures,
            flags.course,
            flags.lenient,
            flags.unfolded,
        ),
    ),
    "test": Subcommand(
        "test",
        "run your pass on generated programs, and shrink a failure",
        (flags.test, flags.formats("text", "json")),
    ),
    "generate": Subcommand(
        "test", "a random program, to test or time your pass on", (flags.generate,)
    ),
    "bench": Subcommand(
        "bench",
        "how passes compare, and how their times grow",
        (flags.bench, flags.formats("text", "json", "csv", "markdown")),
    ),
    "report": Subcommand(
        "liveness",
        "one interactive HTML page",
        (flags.one_file, flags.its_target, flags.selection, flags.course, flags.lenient),
    ),
    "lower": Subcommand("backend", "Spiglet from Piglet", (flags.files,)),
    "allocate": Subcommand(
        "backend",
        "Kanga from Spiglet or Piglet",
        (flags.files, flags.formats("kanga", "json"), flags.allocate),
    ),
    "run": Subcommand("backend", "the program's output", (flags.files, flags.run)),
    "blocks": Subcommand(
        "exercises",
        "liveness or available expressions of three-address blocks",
        (flags.blocks, flags.formats("text", "json")),
    ),
    "classify": Subcommand(
        "exercises",
        "live, dead or half-dead, for structured assign/use programs",
        (flags.files,),
    ),
}
TASKS = {
    "see what is live": ("table", "summary", "ranges", "interference", "why", "report"),
    "check your compiler": ("check", "diff", "verify", "test", "bench", "generate"),
    "translate and run": ("lower", "allocate", "run"),
    "solve other exercises": ("blocks", "classify"),
}

# What follows `--` is a command of the user's, in which {} stands for a file with the program.
_USAGES = {
    "test": "irlive test [FILE ...] [OPTIONS] -- COMMAND ...",
    "bench": "irlive bench [FILE ...] [OPTIONS] [-- COMMAND ...]",
}
TAKE_A_COMMAND = _USAGES.keys()
MAKE_THEIR_INPUT = ("test", "bench", "generate")  # given no file, they read none


def _formatter(prog: str) -> HelpFormatter:
    """Give argparse a width, or it imports shutil and three compression libraries."""
    return RawDescriptionHelpFormatter(prog, width=min(style_for(sys.stdout).width, 80) - 2)


def command_parser(name: str) -> ArgumentParser:
    command, text = COMMANDS[name], HELP_TEXTS[name]
    examples = "".join(f"\n  irlive {name} {example}" for example in text.examples)
    parser = _Parser(
        prog=f"irlive {name}",
        usage=_USAGES.get(name),
        description=text.about,
        epilog=f"examples:{examples}",
        formatter_class=_formatter,
        allow_abbrev=False,  # an abbreviation would break when a flag is added
    )
    for add in (*command.arguments, flags.EVERY_COMMAND):
        add(parser)
    return parser


def top_parser() -> ArgumentParser:
    commands = "\n".join(
        f"{task}:\n" + "".join(f"  {name:14}{COMMANDS[name].summary}\n" for name in names)
        for task, names in TASKS.items()
    )
    examples = "".join(
        f"  irlive {name} {HELP_TEXTS[name].examples[0]}\n"
        for name in ("table", "why", "diff", "verify", "allocate")
    )
    parser = _Parser(
        prog="irlive",
        usage="irlive [COMMAND] [OPTIONS] [FILE ...]",
        description="Liveness analysis for Piglet, Spiglet and Kanga (miniIR, microIR, miniRA).\n"
        f"The default command is table. For more, see irlive COMMAND --help.\n\n{commands}",
        epilog=f"examples:\n  irlive a.spg\n  my-compiler A.java | irlive check\n{examples}\n"
        "exit status: 0 done; 1 something was found; 2 bad input or usage",
        formatter_class=_formatter,
    )
    parser.add_argument("--version", action="version", version=f"irlive {VERSION}")
    return parser
