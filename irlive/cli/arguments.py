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
    formats: str  # the default first
    arguments: flags.Argument


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        with suppress(OSError):  # standard error may be full
            super().error(printable(message))
        raise SystemExit(BAD_INPUT)


COMMANDS = {
    "table": Subcommand("liveness", "text json csv markdown dot", flags.table),
    "summary": Subcommand("liveness", "text json csv", flags.summary),
    "ranges": Subcommand("liveness", "text json csv", flags.ranges),
    "interference": Subcommand("liveness", "text json csv dot", flags.interference),
    "why": Subcommand("why", "", flags.why),
    "check": Subcommand("check", "text json", flags.check),
    "diff": Subcommand("diff", "text json", flags.diff),
    "verify": Subcommand("verify", "text json csv", flags.verify),
    "test": Subcommand("test", "text json", flags.test),
    "generate": Subcommand("test", "", flags.generate),
    "bench": Subcommand("bench", "text json csv markdown", flags.bench),
    "report": Subcommand("liveness", "", flags.report),
    "lower": Subcommand("backend", "", flags.files),
    "allocate": Subcommand("backend", "kanga json", flags.allocate),
    "run": Subcommand("backend", "", flags.run),
    "blocks": Subcommand("exercises", "text json", flags.blocks),
    "classify": Subcommand("exercises", "", flags.files),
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
    if formats := command.formats.split():
        explanation = f"the output's format (default: {formats[0]})"
        parser.add_argument("-f", "--format", choices=formats, default=formats[0], help=explanation)
    command.arguments(parser)
    flags.EVERY_COMMAND(parser)
    return parser


def top_parser() -> ArgumentParser:
    commands = "\n".join(
        f"{task}:\n" + "".join(f"  {name:14}{HELP_TEXTS[name].summary}\n" for name in names)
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
