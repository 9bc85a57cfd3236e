"""The arguments that commands take, in groups."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from contextlib import suppress

from irlive import limits
from irlive.flow.defuse import RULES

Adder = Callable[[ArgumentParser], object]


def at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        try:
            if int(text) >= least:
                return int(text)
        except ValueError:
            pass
        raise ArgumentTypeError(f"expected a whole number of at least {least}, found '{text}'")

    return whole_number


def files(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="or a folder or wildcard; - or nothing is standard input",
    )


def one_file(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="?",
        type=lambda path: [path],
        metavar="FILE",
        help="- or nothing is standard input",
    )


def file_and_table(parser: ArgumentParser) -> None:
    from irlive.comparison.numbering import NUMBERINGS

    parser.add_argument("files", nargs=1, metavar="FILE", help="the IR, or a folder")
    explanation = "what your pass printed, or a folder"
    parser.add_argument("others", nargs=1, metavar="TABLE", help=explanation)
    explanation = "how its rows are numbered (default: whatever fits)"
    parser.add_argument("--numbering", choices=NUMBERINGS, help=explanation)


def formats(*names: str) -> Adder:
    return lambda parser: parser.add_argument(
        "-f", "--format", choices=names, default=names[0], help=f"default: {names[0]}"
    )


def source_and_targets(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs=1, metavar="SOURCE", help="Spiglet or Piglet, or a folder")
    explanation = "the Kanga or Spiglet that was made of it, or a folder for each submission"
    parser.add_argument("others", nargs="+", metavar="TARGET", help=explanation)


def language(explanation: str, *, sources_only: bool = False) -> Adder:
    def add(parser: ArgumentParser) -> None:
        from irlive.courses.languages import LANGUAGES

        names = [
            name
            for name, each in LANGUAGES.items()
            if not (sources_only and each.dialect == "kanga")
        ]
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


def lenient(parser: ArgumentParser) -> None:
    explanation = "accept any calling convention that the Kanga keeps throughout"
    parser.add_argument("--lenient", action="store_true", help=explanation)


course = language("the course, by one of its languages (default: any that the source fits)")


def its_target(parser: ArgumentParser) -> None:
    explanation = "a translation of FILE, to verify and show beside it"
    parser.add_argument(
        "others",
        nargs="?",
        type=lambda path: [path],
        metavar="TARGET",
        help=explanation,
    )


def procedures(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--proc", action="append", metavar="NAME", help="only this procedure (repeatable)"
    )


def selection(parser: ArgumentParser) -> None:
    procedures(parser)
    rules(parser)


def rules(parser: ArgumentParser) -> None:
    explanation = "literal: HSTORE defines its address temp, which is unsafe (default: sound)"
    parser.add_argument("--rules", choices=RULES, default="sound", help=explanation)


def why(parser: ArgumentParser) -> None:
    parser.add_argument("--proc", metavar="NAME", help="default: the one at --line, or else MAIN")
    place = parser.add_mutually_exclusive_group(required=True)
    place.add_argument("--pos", type=at_least(0), metavar="N", help="a position of the table")
    place.add_argument("--line", type=at_least(1), metavar="N", help="a line of the file")
    parser.add_argument(
        "--var", required=True, help="'TEMP 5' or 5; in Kanga, t0, 'SPILLEDARG 2' or [2]"
    )
    rules(parser)


def check(parser: ArgumentParser) -> None:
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


def unfolded(parser: ArgumentParser) -> None:
    parser.add_argument("--all", action="store_true", help="do not fold long lists")


def allocate(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--registers", type=at_least(1), metavar="N", help="keep temps in at most N registers"
    )
    explanation = "miniRA's // SPILLED notes (default: written)"
    parser.add_argument("--spill-notes", action=BooleanOptionalAction, help=explanation)


def run(parser: ArgumentParser) -> None:
    parser.add_argument("--count", action="store_true", help="report the statements executed")
    parser.add_argument(
        "--max-steps",
        type=at_least(1),
        default=limits.RUN_STEPS,
        metavar="N",
        help=f"stop after N statements (default: {limits.RUN_STEPS:,})",
    )
    explanation = "do not hold Kanga to the calling convention, like kgi.jar"
    manner = parser.add_mutually_exclusive_group()
    manner.add_argument("--lenient", action="store_true", help=explanation)
    explanation = "enforce all that the Kanga interpreters and the MIPS stage do"
    manner.add_argument("--strict", action="store_true", help=explanation)


def blocks(parser: ArgumentParser) -> None:
    from irlive.three_address import ANALYSES

    parser.add_argument("files", nargs="*", metavar="FILE", help="one file, or EDGES and BLOCKS")
    parser.add_argument(
        "--analysis", choices=ANALYSES, default="liveness", help="default: liveness"
    )
    explanation = "literal: available facts are statements, which is unsafe (default: sound)"
    parser.add_argument("--rules", choices=RULES, default="sound", help=explanation)


def _seed(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=at_least(0), default=0, metavar="N", help="default: 0")


def _timeout(parser: ArgumentParser) -> None:
    def seconds(text: str) -> float:
        with suppress(ValueError):
            if 0 < float(text) < float("inf"):
                return float(text)
        raise ArgumentTypeError(f"expected a number of seconds above 0, found '{text}'")

    explanation = f"seconds for each run (default: {limits.COMMAND_SECONDS})"
    parser.add_argument(
        "--timeout", type=seconds, default=limits.COMMAND_SECONDS, metavar="S", help=explanation
    )


def generate(parser: ArgumentParser) -> None:
    from irlive.generation import LARGE_SHAPES, TEST_SHAPE

    language("the language (default: spiglet)", sources_only=True)(parser)
    _seed(parser)
    explanation = (
        f"{TEST_SHAPE}, the default, has one meaning; large ones: {', '.join(LARGE_SHAPES)}"
    )
    shapes = (TEST_SHAPE, *LARGE_SHAPES)
    parser.add_argument(
        "--shape", choices=shapes, default=TEST_SHAPE, metavar="SHAPE", help=explanation
    )
    parser.add_argument("--size", type=at_least(1), metavar="N", help="statements, roughly")


_taken = language("what the command takes (default: found by trying)", sources_only=True)


def test(parser: ArgumentParser) -> None:
    explanation = "or a folder or wildcard, to use in place of generated programs"
    parser.add_argument("files", nargs="*", metavar="FILE", help=explanation)
    explanation = "programs to generate (default: 100)"
    parser.add_argument("--count", type=at_least(1), default=100, metavar="N", help=explanation)
    for add in (_seed, _taken, _timeout, lenient, rules):
        add(parser)
    explanation = "write the program, the output, the findings and a page there"
    parser.add_argument("--save", metavar="FOLDER", help=explanation)


def bench(parser: ArgumentParser) -> None:
    from irlive.generation import LARGE_SHAPES

    explanation = f"{', '.join(LARGE_SHAPES)} (default: {LARGE_SHAPES[0]})"
    parser.add_argument(
        "--shape", choices=LARGE_SHAPES, default=LARGE_SHAPES[0], metavar="SHAPE", help=explanation
    )
    sizes = [300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000]
    explanation = f"statements (default: {sizes[0]}, {sizes[1]}, and so on to {sizes[-1]:,})"
    parser.add_argument(
        "--sizes", nargs="+", type=at_least(1), default=sizes, metavar="N", help=explanation
    )
    _taken(parser)
    _timeout(parser)


def jobs(parser: ArgumentParser) -> None:
    explanation = "use at most N cores (default: all)"
    parser.add_argument("-j", "--jobs", type=at_least(1), metavar="N", help=explanation)
