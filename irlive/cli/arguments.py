"""Every command's flags and help. Only the chosen command's parser is built."""

import sys
from argparse import (
    ArgumentParser,
    ArgumentTypeError,
    BooleanOptionalAction,
    HelpFormatter,
    RawDescriptionHelpFormatter,
)
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from irlive import limits
from irlive.cli.console import style_for
from irlive.flow.defuse import RULES
from irlive.render.terminal import printable
from irlive.version import VERSION

Adder = Callable[[ArgumentParser], object]


class Command(NamedTuple):
    module: str  # in irlive.cli; it has a function of the command's name
    summary: str
    example: str
    arguments: tuple[Adder, ...]


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def _at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        try:
            if int(text) >= least:
                return int(text)
        except ValueError:
            pass
        raise ArgumentTypeError(f"expected a whole number of at least {least}, found '{text}'")

    return whole_number


def _files(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="or a folder or wildcard; - or nothing is standard input",
    )


def _file(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="?",
        type=lambda path: [path],
        metavar="FILE",
        help="- or nothing is standard input",
    )


def _file_and_table(parser: ArgumentParser) -> None:
    from irlive.comparison.numbering import NUMBERINGS

    parser.add_argument("files", nargs=1, metavar="FILE", help="the IR")
    parser.add_argument("others", nargs=1, metavar="TABLE", help="what your pass printed")
    explanation = "how its rows are numbered (default: whatever fits)"
    parser.add_argument("--numbering", choices=NUMBERINGS, help=explanation)


def _formats(*names: str) -> Adder:
    return lambda parser: parser.add_argument(
        "-f", "--format", choices=names, default=names[0], help=f"default: {names[0]}"
    )


def _source_and_targets(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs=1, metavar="SOURCE", help="Spiglet or Piglet, or a folder")
    explanation = "the Kanga or Spiglet that was made of it, or a folder for each submission"
    parser.add_argument("others", nargs="+", metavar="TARGET", help=explanation)


def _language(explanation: str) -> Adder:
    def add(parser: ArgumentParser) -> None:
        from irlive.courses.languages import LANGUAGES

        spelt = {name.lower(): name for name in LANGUAGES}
        parser.add_argument(
            "--as",
            dest="language",
            type=lambda name: spelt.get(name.lower(), name),
            choices=LANGUAGES,
            metavar="LANGUAGE",
            help=f"{explanation}: {', '.join(LANGUAGES)}",
        )

    return add


def _lenient(parser: ArgumentParser) -> None:
    explanation = "accept any calling convention that the Kanga keeps throughout"
    parser.add_argument("--lenient", action="store_true", help=explanation)


_course = _language("the course, by one of its languages (default: any that the source fits)")


def _its_target(parser: ArgumentParser) -> None:
    explanation = "a translation of FILE, to verify and show beside it"
    parser.add_argument(
        "others",
        nargs="?",
        type=lambda path: [path],
        metavar="TARGET",
        help=explanation,
    )


def _procedures(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--proc", action="append", metavar="NAME", help="only this procedure (repeatable)"
    )


def _selection(parser: ArgumentParser) -> None:
    _procedures(parser)
    _rules(parser)


def _rules(parser: ArgumentParser) -> None:
    explanation = "literal: HSTORE defines its address temp, which is unsafe (default: sound)"
    parser.add_argument("--rules", choices=RULES, default="sound", help=explanation)


def _why(parser: ArgumentParser) -> None:
    parser.add_argument("--proc", metavar="NAME", help="default: the one at --line, or else MAIN")
    place = parser.add_mutually_exclusive_group(required=True)
    place.add_argument("--pos", type=_at_least(0), metavar="N", help="a position of the table")
    place.add_argument("--line", type=_at_least(1), metavar="N", help="a line of the file")
    parser.add_argument(
        "--var", required=True, help="'TEMP 5' or 5; in Kanga, t0, 'SPILLEDARG 2' or [2]"
    )
    _rules(parser)


def _check(parser: ArgumentParser) -> None:
    from irlive.checks.findings import CODES, NOTE, SEVERITIES

    def codes(text: str) -> list[str]:
        for code in text.split(","):
            if code not in CODES:
                raise ArgumentTypeError(
                    f"no warning is named '{code}'; there are {', '.join(CODES)}"
                )
        return text.split(",")

    explanation = f"leave out a warning (repeatable): {', '.join(CODES)}"
    parser.add_argument(
        "--ignore", action="extend", type=codes, default=[], metavar="CODE", help=explanation
    )
    explanation = f"the least that is shown and counts (default: {NOTE})"
    parser.add_argument("--severity", choices=SEVERITIES, default=NOTE, help=explanation)


def _all(parser: ArgumentParser) -> None:
    parser.add_argument("--all", action="store_true", help="do not fold long lists")


def _allocate(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--registers", type=_at_least(1), metavar="N", help="keep temps in at most N registers"
    )
    explanation = "miniRA's // SPILLED notes (default: written)"
    parser.add_argument("--spill-notes", action=BooleanOptionalAction, help=explanation)


def _run(parser: ArgumentParser) -> None:
    parser.add_argument("--count", action="store_true", help="report the statements executed")
    parser.add_argument(
        "--max-steps",
        type=_at_least(1),
        default=limits.RUN_STEPS,
        metavar="N",
        help=f"stop after N statements (default: {limits.RUN_STEPS:,})",
    )
    explanation = "do not hold Kanga to the calling convention, like kgi.jar"
    manner = parser.add_mutually_exclusive_group()
    manner.add_argument("--lenient", action="store_true", help=explanation)
    explanation = "enforce all that the Kanga interpreters and the MIPS stage do"
    manner.add_argument("--strict", action="store_true", help=explanation)


def _blocks(parser: ArgumentParser) -> None:
    from irlive.three_address import ANALYSES

    parser.add_argument("files", nargs="*", metavar="FILE", help="one file, or EDGES and BLOCKS")
    parser.add_argument(
        "--analysis", choices=ANALYSES, default="liveness", help="default: liveness"
    )
    explanation = "literal: available facts are statements, which is unsafe (default: sound)"
    parser.add_argument("--rules", choices=RULES, default="sound", help=explanation)


COMMANDS = {
    "table": Command(
        "liveness",
        "succ, def, use, in and out at every position",
        "a.spg --proc MAIN --format json",
        (_files, _formats("text", "json", "csv", "markdown", "dot"), _selection),
    ),
    "summary": Command(
        "summary",
        "each procedure's size and peak register pressure",
        "big.spg --timings",
        (_files, _formats("text", "json", "csv"), _selection),
    ),
    "ranges": Command(
        "liveness",
        "live ranges, with holes",
        "a.spg --format json",
        (_files, _formats("text", "json"), _selection),
    ),
    "interference": Command(
        "liveness",
        "the interference graph and the move pairs",
        "a.spg --format dot | dot -Tsvg > a.svg",
        (_files, _formats("text", "json", "dot"), _selection),
    ),
    "why": Command(
        "why",
        "the path that keeps a variable live",
        "a.spg --line 12 --var 5",
        (_file, _why, _all),
    ),
    "check": Command(
        "checks",
        "unset reads, broken frames, lost registers and more, ranked",
        "a.kg --ignore dead-store",
        (
            _files,
            _formats("text", "json"),
            _selection,
            _check,
            _language("also report what this language's own tools refuse"),
            _all,
        ),
    ),
    "diff": Command(
        "comparison",
        "where your own compiler's table goes wrong",
        "a.spg mine.csv",
        (_file_and_table, _formats("text", "json"), _selection, _all),
    ),
    "verify": Command(
        "verification",
        "prove your Kanga or Spiglet right, or find where it loses a value",
        "a.spg a.kg",
        (
            _source_and_targets,
            _formats("text", "json", "csv"),
            _procedures,
            _course,
            _lenient,
            _all,
        ),
    ),
    "report": Command(
        "liveness",
        "one interactive HTML page",
        "a.spg -o a.html",
        (_file, _its_target, _selection, _course, _lenient),
    ),
    "lower": Command("pipeline", "Spiglet from Piglet", "a.pg -o a.spg", (_files,)),
    "allocate": Command(
        "pipeline",
        "Kanga from Spiglet or Piglet",
        "a.spg | irlive run",
        (_files, _formats("kanga", "json"), _allocate),
    ),
    "run": Command("pipeline", "the program's output", "a.kg --count", (_files, _run)),
    "blocks": Command(
        "three_address",
        "liveness or available expressions of three-address blocks",
        "graph.txt --analysis available",
        (_blocks, _formats("text", "json")),
    ),
    "classify": Command(
        "classification",
        "live, dead or half-dead, for structured assign/use programs",
        "cases.txt",
        (_files,),
    ),
}


def _formatter(prog: str) -> HelpFormatter:
    """Without a width, argparse imports shutil, and with it three compression libraries."""
    return RawDescriptionHelpFormatter(prog, width=min(style_for(sys.stdout).width, 80) - 2)


def command_parser(name: str) -> ArgumentParser:
    command = COMMANDS[name]
    parser = _Parser(
        prog=f"irlive {name}",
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
        type=_at_least(1),
        default=limits.INPUT_MEGABYTES,
        metavar="MB",
        help=f"the largest input to accept (default: {limits.INPUT_MEGABYTES})",
    )
    parser.add_argument("--timings", action="store_true", help="report how long each phase took")
    return parser


def top_parser() -> ArgumentParser:
    commands = "".join(f"  {name:14}{command.summary}\n" for name, command in COMMANDS.items())
    examples = "".join(
        f"  irlive {name} {COMMANDS[name].example}\n"
        for name in ("table", "why", "diff", "verify", "allocate")
    )
    parser = _Parser(
        prog="irlive",
        usage="irlive [COMMAND] [OPTIONS] [FILE ...]",
        description="Liveness analysis for Piglet, Spiglet and Kanga (miniIR, microIR, miniRA).\n\n"
        f"commands (table is the default; see irlive COMMAND --help):\n{commands}",
        epilog=f"examples:\n  irlive a.spg\n  my-compiler A.java | irlive check\n{examples}\n"
        "exit status: 0 done; 1 something was found, or run failed; 2 bad input or usage",
        formatter_class=_formatter,
    )
    parser.add_argument("--version", action="version", version=f"irlive {VERSION}")
    return parser
