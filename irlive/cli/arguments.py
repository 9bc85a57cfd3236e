"""Lists every command with its help and its arguments. Only the chosen one's parser is built."""

import sys
from argparse import ArgumentParser, HelpFormatter, RawDescriptionHelpFormatter
from typing import NamedTuple, NoReturn

from irlive.base.version import VERSION
from irlive.cli import flags
from irlive.cli.console import style_for
from irlive.render.terminal import printable


class Subcommand(NamedTuple):
    module: str  # in commands/; it has a function of the command's name
    summary: str
    example: str
    arguments: tuple[flags.Argument, ...]


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


COMMANDS = {
    "table": Subcommand(
        "liveness",
        "succ, def, use, in and out at every position",
        "a.spg --proc MAIN --format json",
        (
            flags.files,
            flags.formats("text", "json", "csv", "markdown", "dot"),
            flags.selection,
            flags.rounds,
        ),
    ),
    "summary": Subcommand(
        "liveness",
        "each procedure's size and peak register pressure",
        "big.spg --timings",
        (flags.files, flags.formats("text", "json", "csv"), flags.selection),
    ),
    "ranges": Subcommand(
        "liveness",
        "live ranges, with holes",
        "a.spg --format json",
        (flags.files, flags.formats("text", "json"), flags.selection),
    ),
    "interference": Subcommand(
        "liveness",
        "the interference graph and the move pairs",
        "a.spg --format dot | dot -Tsvg > a.svg",
        (flags.files, flags.formats("text", "json", "dot"), flags.selection),
    ),
    "why": Subcommand(
        "why",
        "the path that keeps a variable live",
        "a.spg --line 12 --var 5",
        (flags.one_file, flags.why, flags.unfolded),
    ),
    "check": Subcommand(
        "check",
        "unset reads, broken frames, lost registers and more, ranked",
        "a.kg --ignore dead-store",
        (flags.files, flags.formats("text", "json"), flags.selection, flags.check, flags.unfolded),
    ),
    "diff": Subcommand(
        "diff",
        "where your own compiler's table goes wrong",
        "a.spg mine.csv",
        (flags.file_and_table, flags.formats("text", "json"), flags.selection, flags.unfolded),
    ),
    "verify": Subcommand(
        "verify",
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
    "test": Subcommand(
        "test",
        "run your pass on generated programs, and shrink a failure",
        "-- java P4",
        (flags.test, flags.formats("text", "json")),
    ),
    "generate": Subcommand(
        "generate", "a seeded program", "--as microIR --seed 7", (flags.generate,)
    ),
    "bench": Subcommand(
        "bench",
        "how your pass grows on large procedures, beside irlive",
        "--shape tangled -- java P4",
        (flags.bench, flags.formats("text", "json", "csv")),
    ),
    "report": Subcommand(
        "liveness",
        "one interactive HTML page",
        "a.spg -o a.html",
        (flags.one_file, flags.its_target, flags.selection, flags.course, flags.lenient),
    ),
    "lower": Subcommand("backend", "Spiglet from Piglet", "a.pg -o a.spg", (flags.files,)),
    "allocate": Subcommand(
        "backend",
        "Kanga from Spiglet or Piglet",
        "a.spg | irlive run",
        (flags.files, flags.formats("kanga", "json"), flags.allocate),
    ),
    "run": Subcommand("backend", "the program's output", "a.kg --count", (flags.files, flags.run)),
    "blocks": Subcommand(
        "exercises",
        "liveness or available expressions of three-address blocks",
        "graph.txt --analysis available",
        (flags.blocks, flags.formats("text", "json")),
    ),
    "classify": Subcommand(
        "exercises",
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
TAKE_A_COMMAND = _USAGES.keys()
# In an earlier release, `irlive test` printed the table of a file or folder named test.
ONCE_FILE_NAMES = ("test", "bench", "generate")


def _formatter(prog: str) -> HelpFormatter:
    """Give argparse a width, or it imports shutil and three compression libraries."""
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
    for add in (*command.arguments, flags.EVERY_COMMAND):
        add(parser)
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
