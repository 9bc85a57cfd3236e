"""Writes the results of `bench` as text, Markdown, JSON or CSV."""

import json
import platform
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Final, NamedTuple

from irlive.base.columns import Columns, Layout, report_table, widest
from irlive.base.escaping import command_line, markdown_text, text_cell
from irlive.base.file_kinds import proper_name
from irlive.base.terminal import Style, message_lines, printable, wrap
from irlive.base.version import SCHEMA, VERSION
from irlive.base.wording import count_of
from irlive.bench.comparison import Passes, Point

_KEYS = (
    *("size", "tool", "seconds", "megabytes", "exponent", "growth", "failure"),
    *("least", "greatest", "cpu_seconds", "repeats", "file", "ratio"),
    *("ratio_least", "ratio_greatest", "statements", "shape"),
)
# The rows are written as they are measured, so the widths of the text are fixed beforehand.
_WIDTHS = {"statements": 10, "pass": 7, "median": 7, "least": 7, "greatest": 8, "CPU": 7}
_WIDTHS |= {"memory": 7, "ratio": 13}
_NUMBERS = _WIDTHS.keys() - {"pass", "ratio"}
_FAILURE = ("statements", "pass", "median")  # its reason starts in the last of these
_TEXT_WIDTH = 80


class Setting(NamedTuple):
    """What was timed, and where. With files there is no shape and no language."""

    passes: Passes  # the user's
    has_irlive: bool  # irlive's own table is timed too, and comes first
    shape: str | None
    language: str | None
    repeats: int
    machine: str

    def inputs(self) -> str:
        if not self.language:
            return "The given files"
        return f"The {self.shape} shape, in {proper_name(self.language)}"

    def opening(self) -> list[str]:
        commands = {"irlive": ["irlive", "table"]} if self.has_irlive else {}
        passes = (commands | dict(self.passes)).items()
        return [f"{self.inputs()}.", *(f"{name}: {command_line(words)}" for name, words in passes)]

    def method(self) -> list[str]:
        runs = f"the whole process, over {count_of(self.repeats, 'run')}"
        sentences = [f"Times are of {runs}, with the output written to a file."]
        if self.passes:
            first = "irlive" if self.has_irlive else next(iter(self.passes))
            sentences.append(
                f"The passes take turns. The ratio is a pass's time over that of {first}, "
                "with the least and the greatest that their runs allow."
            )
        sentences.append(
            "CPU time adds up a command's processes, and memory is the peak of its largest."
        )
        sentences += ["Growth goes by the quickest runs, without start-up."] if self.shape else []
        versions = (
            f"irlive {VERSION}, {platform.python_implementation()} {platform.python_version()}"
        )
        return [" ".join(sentences), f"{versions}, {self.machine}."]


def _seconds(seconds: float | None) -> str:
    return "" if seconds is None else f"{seconds:.{3 if seconds < 10 else 1}f} s"


def _times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 1 else 1 if ratio < 10 else 0}f}"


def _cells(point: Point) -> list[str]:
    """Return a cell for each heading. A failure has its reason in place of the figures."""
    lead, result = [f"{point.statements:,}", printable(point.tool)], point.result
    if isinstance(result, str):
        return [*lead, printable(result)]
    times = map(_seconds, (result.seconds, result.least, result.greatest, result.cpu_seconds))
    memory = "" if result.megabytes is None else f"{result.megabytes:,.0f} MB"
    ratio = "{} ({}-{})".format(*map(_times, point.ratio)) if point.ratio else ""
    return [*lead, *times, memory, ratio]


def _growth(point: Point) -> str:
    words, exponent = point.growth or ("", None)
    return words if exponent is None else f"{words} (n^{exponent:.1f})"


def _text(setting: Setting, points: Iterable[Point], style: Style) -> Iterator[str]:
    yield from (message_lines(line, style) for line in setting.opening())
    widths = _WIDTHS | {"pass": widest("irlive", list(map(printable, setting.passes)))}
    layout, earlier = Layout(widths, style, _NUMBERS), list[Point]()
    of_a_failure = Layout({name: widths[name] for name in _FAILURE}, style, ["statements"])
    yield "\n" + layout.heading()
    for point in points:
        if point.file and not (earlier and earlier[-1].file == point.file):
            yield style.paint(printable(point.file), "dim") + "\n"
        own = of_a_failure if isinstance(point.result, str) else layout
        yield from (f"{line}\n" for line in own.lines([[cell] for cell in _cells(point)]))
        earlier.append(point)
    if (growths := _growth_columns(earlier))["growth"]:
        yield "\n" + report_table(growths, style, ["statements"], wrapping=["growth"])
    yield "\n"
    for paragraph in map(printable, setting.method()):
        yield from (f"{line}\n" for line in wrap(paragraph, min(style.width, _TEXT_WIDTH)))


def _growth_columns(points: list[Point]) -> Columns:
    columns: Columns = {"pass": [], "statements": [], "growth": []}
    for tool in dict.fromkeys(point.tool for point in points):
        for smaller, larger in pairwise(point for point in points if point.tool == tool):
            if larger.growth:
                columns["pass"].append(printable(tool))
                columns["statements"].append(f"{smaller.statements:,} to {larger.statements:,}")
                columns["growth"].append(_growth(larger))
    return columns


def _markdown(setting: Setting, points: Iterable[Point], style: Style) -> Iterator[str]:
    inputs, *commands = map(markdown_text, setting.opening())
    yield f"{inputs}\n\n" + "".join(f"- {each}\n" for each in commands)
    yield f"\n| {' | '.join([*_WIDTHS, 'growth' if setting.shape else 'file'])} |\n"
    yield f"|--:|---|{'--:|' * (len(_WIDTHS) - 2)}---|\n"
    for point in points:
        cells = _cells(point)
        cells += [""] * (len(_WIDTHS) - len(cells))
        yield f"| {' | '.join(map(markdown_text, [*cells, point.file or _growth(point)]))} |\n"
    yield from (f"\n{markdown_text(each)}\n" for each in setting.method())


def _record(setting: Setting, point: Point) -> dict[str, object]:
    record: dict[str, object] = point._asdict() | {"shape": setting.shape}
    record["growth"], record["exponent"] = point.growth or (None, None)
    record["ratio"], record["ratio_least"], record["ratio_greatest"] = point.ratio or [None] * 3
    if isinstance(result := point.result, str):
        record["failure"] = result
    else:
        record |= result._asdict() | {"megabytes": result.megabytes and round(result.megabytes, 1)}
    values = map(record.get, _KEYS)
    rounded = (round(each, 4) if isinstance(each, float) else each for each in values)
    return dict(zip(_KEYS, rounded, strict=True))


def _json(setting: Setting, points: Iterable[Point], style: Style) -> Iterator[str]:
    passes, _, shape, language, _, machine = setting
    document = {"schema": SCHEMA, "command": passes.get("command", []), "passes": passes}
    document |= {"shape": shape, "language": language, "machine": machine}
    yield json.dumps(document | {"runs": [_record(setting, each) for each in points]}) + "\n"


def _csv(setting: Setting, points: Iterable[Point], style: Style) -> Iterator[str]:
    yield ",".join(_KEYS) + "\n"
    for values in (_record(setting, point).values() for point in points):
        cells = (text_cell(each) if isinstance(each, str) else each for each in values)
        yield ",".join("" if cell is None else str(cell) for cell in cells) + "\n"


FORMATS: Final = {"text": _text, "markdown": _markdown, "json": _json, "csv": _csv}
