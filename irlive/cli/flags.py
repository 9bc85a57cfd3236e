"""The arguments that the commands take.

Each command has a function of its name, which adds its arguments to a parser.
Some import what they need only then, so that one command does not pay for another's modules.
"""

import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import Any

from irlive.base import limits
from irlive.liveness.def_use import RULES
from irlive.liveness.rounds import ORDERS

Argument = Callable[[ArgumentParser], object]
BENCH_SIZES = (300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000)
_LIST: dict[str, Any] = {
    "action": "extend",
    "type": lambda words: [word.strip() for word in words.split(",")],
    "default": [],
}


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


def _range_from(least: int) -> Callable[[str], range]:
    def both_ends(text: str) -> range:
        ends = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", text)
        if ends and least <= int(ends[1]) <= int(ends[2] or ends[1]):
            return range(int(ends[1]), int(ends[2] or ends[1]) + 1)
        expected = f"a number from {least} up, or a rising range such as 10-20"
        raise ArgumentTypeError(f"expected {expected}, found '{text}'")

    return both_ends


def _repeated(name: str, metavar: str, explanation: str, **settings: Any) -> Argument:
    explanation += "; may be repeated"
    return _argument(name, explanation, action="append", default=[], metavar=metavar, **settings)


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
            help=f"{explanation}; one of {', '.join(names)}",
        )

    return add


def _files(explanation: str) -> Argument:
    return _argument("files", explanation, nargs="*", metavar="FILE")


def _rules(literal_means: str) -> Argument:
    explanation = f"sound, the default, is right; with literal, {literal_means}, which is unsafe"
    return _argument("--rules", explanation, choices=RULES, default="sound")


EVERY_COMMAND = _together(
    _argument(
        "-o --output", "write to this file, which is left as it was on an error", metavar="FILE"
    ),
    _number(
        "--max-size",
        f"the largest input to accept, in megabytes (default: {limits.INPUT_MEGABYTES})",
        default=limits.INPUT_MEGABYTES,
        metavar="MB",
    ),
    _number("-j --jobs", "use at most N cores (default: all, up to 8)"),
    _switch("--timings", "report how long each phase took"),
)
files = _files("a file, a folder or a wildcard (default: standard input)")
_one_file = _optional_path("files", "FILE", "the program (default: standard input)")
_rule_set = _rules("HSTORE writes its address temp")
_procedures = _repeated("--proc", "NAME", "take only this procedure")
_course = _language("the course, by one of its languages; kanga and miniRA also ask for Kanga")
_lenient = _switch("--lenient", "let the Kanga keep its own calling convention, if it always does")
_unfolded = _switch("--all", "show long lists in full")
_SPELLINGS = "5 for TEMP 5, a register, or [2] for a slot"

summary = _together(
    files,
    _procedures,
    _rule_set,
    _number("--width", "keep the text to N columns, even in a file or a pipe"),
)
interference = _together(
    summary, _argument("--var", f"only these variables: {_SPELLINGS}", metavar="V,W", **_LIST)
)
ranges = _together(
    interference,
    _repeated("--line", "A-B", "only the statements at these lines", type=_range_from(1)),
    _repeated("--pos", "A-B", "only the statements at these positions", type=_range_from(0)),
)
table = _together(
    ranges,
    _argument(
        "--columns",
        "only these columns, or with a leading + these too. Besides the usual ones there are "
        "dies, across, pressure, loop_depth, op, dest, args, params, column, procedure and file",
        metavar="A,B,C",
        **_LIST,
    ),
    _switch("--blocks", "a row for each basic block, in place of each statement"),
    _switch("--rounds", "show the sets after each round of the iteration, as you do it by hand"),
    _argument(
        "--order",
        "the order in which a round visits the rows (default: backward); implies --rounds",
        choices=ORDERS,
    ),
)
why = _together(
    _one_file,
    _argument("--proc", "the procedure (default: the one at --line, or else MAIN)", metavar="NAME"),
    _one_of(
        _number("--pos", "the statement, by its position in the table", least=0),
        _number("--line", "the statement, by its line in the table"),
        required=True,
    ),
    _argument("--var", f"the variable: {_SPELLINGS}", required=True, **_LIST),
    _rule_set,
    _unfolded,
)
verify = _together(
    _argument("files", "a Spiglet or Piglet file, or a folder of them", nargs=1, metavar="SOURCE"),
    _argument(
        "others",
        "its translation (- is standard input), or one or more folders of translations",
        nargs="+",
        metavar="TARGET",
    ),
    _procedures,
    _course,
    _lenient,
    _unfolded,
)
report = _together(
    _one_file,
    _optional_path("others", "TARGET", "a translation of FILE, to verify and show beside it"),
    _procedures,
    _rule_set,
    _course,
    _lenient,
)
allocate = _together(
    files,
    _number("--registers", "keep temps in at most N registers"),
    _argument(
        "--spill-notes",
        "end each procedure with miniRA's // SPILLED or // NOTSPILLED (default: yes)",
        action=BooleanOptionalAction,
    ),
)
run = _together(
    files,
    _switch("--count", "report how many statements were executed"),
    _number(
        "--max-steps",
        f"stop after N statements (default: {limits.RUN_STEPS:,})",
        default=limits.RUN_STEPS,
    ),
    _one_of(
        _switch("--lenient", "let Kanga break the calling convention, as kgi.jar does"),
        _switch("--strict", "also stop at whatever would fail later, as Kanga or as MIPS"),
    ),
)
_seed = _number("--seed", "the seed of the first program (default: 0)", least=0, default=0)
_taken = _language(
    "the language that your pass reads (default: found by trying)", sources_only=True
)
_timeout = _argument(
    "--timeout",
    f"seconds to allow for each run (default: {limits.COMMAND_SECONDS})",
    type=_seconds,
    default=limits.COMMAND_SECONDS,
    metavar="S",
)
test = _together(
    _files("programs of your own, to use in place of generated ones"),
    _number("--count", "how many programs to generate (default: 100)", default=100),
    _seed,
    _taken,
    _timeout,
    _lenient,
    _rule_set,
    _switch("--strict", "also fail on a result that irlive cannot prove right"),
    _switch("--keep-going", "try every program, and group the failures by cause"),
    _argument(
        "--shrink-time",
        f"seconds to spend on making a failure small; may be 0 (default: {limits.SHRINK_SECONDS})",
        type=lambda text: 0 if text == "0" else _seconds(text),
        default=limits.SHRINK_SECONDS,
        metavar="S",
    ),
    _argument("--save", "save failures here, and retry them first next time", metavar="FOLDER"),
)


def diff(parser: ArgumentParser) -> None:
    from irlive.checkers.diff.numbering import NUMBERINGS

    parser.add_argument("files", nargs=1, metavar="FILE", help="the program, or a folder")
    explanation = "what your pass printed for it (- is standard input), or a folder"
    parser.add_argument("others", nargs=1, metavar="TABLE", help=explanation)
    explanation = "how the table's rows are numbered (default: whatever fits)"
    parser.add_argument("--numbering", choices=NUMBERINGS, help=explanation)
    _together(_procedures, _rule_set, _unfolded)(parser)


def check(parser: ArgumentParser) -> None:
    from irlive.checkers.lint.findings import CODES, NOTE, SEVERITIES

    def codes(text: str) -> list[str]:
        for code in text.split(","):
            if code not in CODES:
                raise ArgumentTypeError(f"no warning is named '{code}'; there are {known}")
        return text.split(",")

    known = ", ".join(CODES)
    ignoring = f"leave out this kind of finding; may be repeated: {known}"
    least = f"report nothing less serious than this (default: {NOTE})"
    _together(
        files,
        _procedures,
        _rule_set,
        _unfolded,
        _argument("--ignore", ignoring, action="extend", type=codes, default=[], metavar="CODE"),
        _argument("--severity", least, choices=SEVERITIES, default=NOTE),
        _language("also report what the course's tools refuse in this language"),
    )(parser)


def blocks(parser: ArgumentParser) -> None:
    from irlive.exercises.blocks import ANALYSES

    _files("one file, or a file of edges and then a file of blocks")(parser)
    _argument(
        "--analysis", "what to solve (default: liveness)", choices=ANALYSES, default="liveness"
    )(parser)
    _rules("statements are available rather than expressions")(parser)


def generate(parser: ArgumentParser) -> None:
    from irlive.fuzz.generate import LARGE_SHAPES, TEST_SHAPE

    shapes = TEST_SHAPE, *LARGE_SHAPES
    about = f"the kind of program: {TEST_SHAPE} (the default), {', '.join(LARGE_SHAPES)}"
    _together(
        _language("the language (default: spiglet)", sources_only=True),
        _seed,
        _argument("--shape", about, choices=shapes, default=TEST_SHAPE, metavar="SHAPE"),
        _number("--size", "roughly how many statements"),
    )(parser)


def bench(parser: ArgumentParser) -> None:
    from irlive.bench.comparison import named_pass
    from irlive.fuzz.generate import LARGE_SHAPES

    def one_pass(text: str) -> tuple[str, list[str]]:
        try:
            return named_pass(text)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    about = f"the kind of procedure: {', '.join(LARGE_SHAPES)} (default: {LARGE_SHAPES[0]})"
    first, second, *_, last = BENCH_SIZES
    about_sizes = f"statements in each run (default: {first}, {second}, and on to {last:,})"
    _together(
        _argument(
            "files", "time these files or folders, and generate none", nargs="*", metavar="FILE"
        ),
        _repeated("--pass", "NAME=COMMAND", "a pass to time", dest="passes", type=one_pass),
        _switch("--any-output", "time a pass even if it prints little or nothing"),
        _argument("--shape", about, choices=LARGE_SHAPES, metavar="SHAPE"),
        _number("--sizes", about_sizes, nargs="+"),
        _number("--repeats", "runs behind each median (default: 3)", default=3),
        _argument("--chart", "also draw the results, as SVG, PNG or PDF", metavar="FILE"),
        _taken,
        _timeout,
    )(parser)
