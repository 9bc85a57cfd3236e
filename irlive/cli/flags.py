"""The arguments that the commands take.

Each is a function that adds itself to a parser. Some import what they need only then, so that one
command does not pay for another's modules.
"""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import Any

from irlive.base import limits
from irlive.liveness.def_use import RULES
from irlive.liveness.rounds import ORDERS

Argument = Callable[[ArgumentParser], object]


def _argument(names: str, explanation: str, **settings: Any) -> Argument:
    return lambda parser: parser.add_argument(*names.split(), help=explanation, **settings)


def _switch(name: str, explanation: str) -> Argument:
    return _argument(name, explanation, action="store_true")


def _number(names: str, explanation: str, least: int = 1, **settings: Any) -> Argument:
    return _argument(names, explanation, **{"type": _at_least(least), "metavar": "N", **settings})


def _optional_path(name: str, metavar: str, explanation: str) -> Argument:
    return _argument(name, explanation, nargs="?", type=lambda path: [path], metavar=metavar)


def _together(*arguments: Argument) -> Argument:
    return lambda parser: [add(parser) for add in arguments]


def _one_of(*arguments: Callable[[Any], object], required: bool = False) -> Argument:
    def add_group(parser: ArgumentParser) -> None:
        group = parser.add_mutually_exclusive_group(required=required)
        for add in arguments:
            add(group)

    return add_group


def _at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        with suppress(ValueError):
            if int(text) >= least:
                return int(text)
        raise ArgumentTypeError(f"expected a whole number of at least {least}, found '{text}'")

    return whole_number


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < inf:
            return float(text)
    raise ArgumentTypeError(f"expected a number of seconds above 0, found '{text}'")


def formats(*names: str) -> Argument:
    return _argument("-f --format", f"default: {names[0]}", choices=names, default=names[0])


def _language(explanation: str, *, sources_only: bool = False) -> Argument:
    def add(parser: ArgumentParser) -> None:
        from irlive.backend.courses.languages import LANGUAGES, SOURCE_LANGUAGES

        names = SOURCE_LANGUAGES if sources_only else tuple(LANGUAGES)
        spelt = {name.lower(): name for name in names}
        parser.add_argument(
            "--as",
            dest="language",
            type=lambda name: spelt.get(name.lower(), name),
            choices=names,
            metavar="LANGUAGE",
            help=f"{explanation}: {', '.join(names)}",
        )

    return add


def _files(explanation: str) -> Argument:
    return _argument("files", explanation, nargs="*", metavar="FILE")


def _rules(literal_means: str) -> Argument:
    explanation = f"literal: {literal_means}, which is unsafe (default: sound)"
    return _argument("--rules", explanation, choices=RULES, default="sound")


EVERY_COMMAND = _together(
    _argument("-o --output", "write here, whole or not at all", metavar="FILE"),
    _number(
        "--max-size",
        f"the largest input to accept (default: {limits.INPUT_MEGABYTES})",
        default=limits.INPUT_MEGABYTES,
        metavar="MB",
    ),
    _number("-j --jobs", "use at most N cores (default: all)"),
    _switch("--timings", "report how long each phase took"),
)
files = _files("or a folder or wildcard; - or nothing is standard input")
one_file = _optional_path("files", "FILE", "- or nothing is standard input")
its_target = _optional_path(
    "others", "TARGET", "a translation of FILE, to verify and show beside it"
)
rules = _rules("HSTORE defines its address temp")
procedures = _argument(
    "--proc", "only this procedure (repeatable)", action="append", metavar="NAME"
)
selection = _together(procedures, rules)
course = _language("the course, by one of its languages (default: any that the source fits)")
lenient = _switch("--lenient", "accept any calling convention that the Kanga keeps throughout")
unfolded = _switch("--all", "do not fold long lists")
source_and_targets = _together(
    _argument("files", "Spiglet or Piglet, or a folder", nargs=1, metavar="SOURCE"),
    _argument(
        "others",
        "the Kanga or Spiglet that was made of it, or a folder for each submission",
        nargs="+",
        metavar="TARGET",
    ),
)
why = _together(
    _argument("--proc", "default: the one at --line, or else MAIN", metavar="NAME"),
    _one_of(
        _number("--pos", "a position of the table", least=0),
        _number("--line", "a line of the file"),
        required=True,
    ),
    _argument("--var", "'TEMP 5' or 5; in Kanga, t0, 'SPILLEDARG 2' or [2]", required=True),
    rules,
)
rounds = _together(
    _switch("--rounds", "show the sets after each round of the iteration, as you do it by hand"),
    _argument(
        "--order",
        "the order in which a round visits the statements (default: backward); implies --rounds",
        choices=ORDERS,
    ),
)
allocate = _together(
    _number("--registers", "keep temps in at most N registers"),
    _argument(
        "--spill-notes",
        "miniRA's // SPILLED notes (default: written)",
        action=BooleanOptionalAction,
    ),
)
run = _together(
    _switch("--count", "report the statements executed"),
    _number(
        "--max-steps",
        f"stop after N statements (default: {limits.RUN_STEPS:,})",
        default=limits.RUN_STEPS,
    ),
    _one_of(
        _switch("--lenient", "do not hold Kanga to the calling convention, like kgi.jar"),
        _switch("--strict", "enforce all that the Kanga interpreters and the MIPS stage do"),
    ),
)
_seed = _number("--seed", "default: 0", least=0, default=0)
_taken = _language("what the command takes (default: found by trying)", sources_only=True)
_timeout = _argument(
    "--timeout",
    f"seconds for each run (default: {limits.COMMAND_SECONDS})",
    type=_seconds,
    default=limits.COMMAND_SECONDS,
    metavar="S",
)
test = _together(
    _files("or a folder or wildcard, to use in place of generated programs"),
    _number("--count", "programs to generate (default: 100)", default=100),
    *(_seed, _taken, _timeout, lenient, rules),
    _switch("--strict", "count a doubtful result as a failure"),
    _switch("--keep-going", "try every program, and group the failures by cause"),
    _argument(
        "--shrink-time",
        f"seconds for shrinking, or 0 for none (default: {limits.SHRINK_SECONDS})",
        type=lambda text: 0 if text == "0" else _seconds(text),
        default=limits.SHRINK_SECONDS,
        metavar="S",
    ),
    _argument("--save", "keep failures there, and try those that it has first", metavar="FOLDER"),
)


def file_and_table(parser: ArgumentParser) -> None:
    from irlive.checkers.diff.numbering import NUMBERINGS

    parser.add_argument("files", nargs=1, metavar="FILE", help="the IR, or a folder")
    explanation = "what your pass printed, or a folder"
    parser.add_argument("others", nargs=1, metavar="TABLE", help=explanation)
    explanation = "how its rows are numbered (default: whatever fits)"
    parser.add_argument("--numbering", choices=NUMBERINGS, help=explanation)


def check(parser: ArgumentParser) -> None:
    from irlive.checkers.lint.findings import CODES, NOTE, SEVERITIES

    known = ", ".join(CODES)

    def codes(text: str) -> list[str]:
        for code in text.split(","):
            if code not in CODES:
                raise ArgumentTypeError(f"no warning is named '{code}'; there are {known}")
        return text.split(",")

    explanation = f"leave out a warning (repeatable): {known}"
    parser.add_argument(
        "--ignore", action="extend", type=codes, default=[], metavar="CODE", help=explanation
    )
    explanation = f"the least that is shown and counts (default: {NOTE})"
    parser.add_argument("--severity", choices=SEVERITIES, default=NOTE, help=explanation)
    _language("also report what this language's own tools refuse")(parser)


def blocks(parser: ArgumentParser) -> None:
    from irlive.exercises.blocks import ANALYSES

    _files("one file, or EDGES and BLOCKS")(parser)
    _argument("--analysis", "default: liveness", choices=ANALYSES, default="liveness")(parser)
    _rules("available facts are statements")(parser)


def generate(parser: ArgumentParser) -> None:
    from irlive.fuzz.generate import LARGE_SHAPES, TEST_SHAPE

    shapes = TEST_SHAPE, *LARGE_SHAPES
    about = f"{TEST_SHAPE}, the default, has one meaning; large ones: {', '.join(LARGE_SHAPES)}"
    _together(
        _language("the language (default: spiglet)", sources_only=True),
        _seed,
        _argument("--shape", about, choices=shapes, default=TEST_SHAPE, metavar="SHAPE"),
        _number("--size", "statements, roughly"),
    )(parser)


def bench(parser: ArgumentParser) -> None:
    from irlive.fuzz.generate import LARGE_SHAPES

    about = f"{', '.join(LARGE_SHAPES)} (default: {LARGE_SHAPES[0]})"
    sizes = [300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000]
    about_sizes = f"statements (default: {sizes[0]}, {sizes[1]}, and so on to {sizes[-1]:,})"
    _together(
        _argument("--shape", about, choices=LARGE_SHAPES, default=LARGE_SHAPES[0], metavar="SHAPE"),
        _number("--sizes", about_sizes, nargs="+", default=sizes),
        _taken,
        _timeout,
    )(parser)
