"""Every command, with its help. Only the chosen command's parser is built."""

import sys
from argparse import (
    ArgumentParser,
    HelpFormatter,
    RawDescriptionHelpFormatter,
)
from typing import NamedTuple, NoReturn

from irlive import limits
from irlive.cli import flags
from irlive.cli.console import style_for
from irlive.render.terminal import printable
from irlive.version import VERSION


class Command(NamedTuple):
    module: str  # in irlive.cli; it has a function of the command's name
    summary: str
    example: str
    arguments: tuple[flags.Adder, ...]


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


COMMANDS = {
    "table": Command(
        "liveness",
        "succ, def, use, in and out at every position",
        "a.spg --proc MAIN --format json",
        (flags.files, flags.formats("text", "json", "csv", "markdown", "dot"), flags.selection),
    ),
    "summary": Command(
        "summary",
        "each procedure's size and peak register pressure",
        "big.spg --timings",
        (flags.files, flags.formats("text", "json", "csv"), flags.selection),
    ),
    "ranges": Command(
        "liveness",
        "live ranges, with holes",
        "a.spg --format json",
        (flags.files, flags.formats("text", "json"), flags.selection),
    ),
    "interference": Command(
        "liveness",
        "the interference graph and the move pairs",
        "a.spg --format dot | dot -Tsvg > a.svg",
        (flags.files, flags.formats("text", "json", "dot"), flags.selection),
    ),
    "why": Command(
        "why",
        "the path that keeps a variable live",
        "a.spg --line 12 --var 5",
        (flags.one_file, flags.why, flags.unfolded),
    ),
    "check": Command(
        "checks",
        "unset reads, broken frames, lost registers and more, ranked",
        "a.kg --ignore dead-store",
        (
            flags.files,
            flags.formats("text", "json"),
            flags.selection,
            flags.check,
            flags.language("also report what this language's own tools refuse"),
            flags.unfolded,
        ),
    ),
    "diff": Command(
        "comparison",
        "where your own compiler's table goes wrong",
        "a.spg mine.csv",
        (flags.file_and_table, flags.formats("text", "json"), flags.selection, flags.unfolded),
    ),
    "verify": Command(
        "verification",
        "prove your Kanga or Spiglet right, or find what it loses",
        "a.spg a.kg",
        (
            flags.source_and_targets,
            flags.formats("text", "json", "csv"),
            flags.procedures,
            flags.course,
            flags.lenient,
            flags.unfolded,
        ),
    ),
    "test": Command(
        "testing",
        "run your pass on generated programs, and shrink a failure",
        "-- java P4",
        (flags.test, flags.formats("text", "json")),
    ),
    "generate": Command(
        "generation", "a seeded program", "--as microIR --seed 7", (flags.generate,)
    ),
    "bench": Command(
        "bench",
        "how your pass grows on large procedures, beside irlive",
        "--shape tangled -- java P4",
        (flags.bench, flags.formats("text", "json", "csv")),
    ),
    "report": Command(
        "liveness",
        "one interactive HTML page",
        "a.spg -o a.html",
        (flags.one_file, flags.its_target, flags.selection, flags.course, flags.lenient),
    ),
    "lower": Command("pipeline", "Spiglet from Piglet", "a.pg -o a.spg", (flags.files,)),
    "allocate": Command(
        "pipeline",
        "Kanga from Spiglet or Piglet",
        "a.spg | irlive run",
        (flags.files, flags.formats("kanga", "json"), flags.allocate),
    ),
    "run": Command("pipeline", "the program's output", "a.kg --count", (flags.files, flags.run)),
    "blocks": Command(
        "three_address",
        "liveness or available expressions of three-address blocks",
        "graph.txt --analysis available",
        (flags.blocks, flags.formats("text", "json")),
    ),
    "classify": Command(
        "classification",
        "live, dead or half-dead, for structured assign/use programs",
        "cases.txt",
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
    "bench": "irlive bench [OPTIONS] [-- COMMAND ...]",
}
RUN_A_COMMAND = _USAGES.keys()
# These names meant a file or a folder before they meant a command.
ONCE_FILES = ("test", "bench", "generate")


def _formatter(prog: str) -> HelpFormatter:
    """Without a width, argparse imports shutil, and with it three compression libraries."""
    return RawDescriptionHelpFormatter(prog, width=min(style_for(sys.stdout).width, 80) - 2)


def command_parser(name: str) -> ArgumentParser:
    command = COMMANDS[name]
    parser = _Parser(
        prog=f"irlive {name}",
        usage=_USAGES.get(name),
        description=f"{command.summary[0].upper()}{command.summary[1:]}.",
        epilog=f"example:\n  irlive {name} {command.example}",
        formatter_class=_formatter,
        allow_abbrev=False,  # an abbreviation would break when a flag is added
    )
    for add in command.arguments:
        add(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, whole or not at all")
    parser.add_argument(
        "--max-size",
        type=flags.at_least(1),
        default=limits.INPUT_MEGABYTES,
        metavar="MB",
        help=f"the largest input to accept (default: {limits.INPUT_MEGABYTES})",
    )
    flags.jobs(parser)
    parser.add_argument("--timings", action="store_true", help="report how long each phase took")
    return parser


def flags_of(name: str) -> set[str]:
    return {flag for action in command_parser(name)._actions for flag in action.option_strings}


def top_parser() -> ArgumentParser:
    commands = "\n".join(
        f"{task}:\n" + "".join(f"  {name:14}{COMMANDS[name].summary}\n" for name in names)
        for task, names in TASKS.items()
    )
    examples = "".join(
        f"  irlive {name} {COMMANDS[name].example}\n"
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
