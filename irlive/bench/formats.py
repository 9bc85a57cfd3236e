"""Writes the results of `bench` as text, Markdown, JSON or CSV."""

import json
import platform
from collections.abc import Iterable, Iterator, Sequence
from typing import Final, NamedTuple

from irlive.base.escaping import command_line, markdown_text, text_cell
from irlive.base.file_kinds import proper_name
from irlive.base.terminal import Style, message_lines, printable, wrap
from irlive.base.version import SCHEMA, VERSION
from irlive.base.wording import count_of
from irlive.bench.growth import Point

_KEYS = (
    *("size", "tool", "seconds", "megabytes", "exponent", "growth", "failure"),
    *("least", "greatest", "cpu_seconds", "repeats", "file", "ratio"),
)
_HEADINGS = ("statements", "of", "median", "least", "greatest", "CPU", "memory", "ratio")
_TEXT_WIDTH = 80
_TEXT_ROW = "{:>10}  {:7}  {:>9}  {:>9}  {:>9}  {:>9}  {:>8}  {:>5}"


class Setting(NamedTuple):
    """What was timed, and where. With files there is no shape and no language."""

    command: Sequence[str]
    shape: str | None
    language: str | None
    repeats: int
    machine: str

    def inputs(self) -> str:
        if not self.language:
            return "The given files"
        return f"The {self.shape} shape, in {proper_name(self.language)}"

    def names(self) -> dict[str, str]:
        return {"irlive": "irlive table", "command": command_line(self.command)}

    def opening(self) -> str:
        command = f" The command is {command_line(self.command)}" if self.command else ""
        return f"{self.inputs()}.{command}"

    def method(self) -> list[str]:
        runs = f"the whole process, over {count_of(self.repeats, 'run')}"
        sentences = [f"Times are of {runs}, with the output written to a file."]
        if self.command:
            sentences.append(
                "The two take turns, and the ratio is the command's time over irlive's."
            )
        sentences.append(
            "CPU time adds up a command's processes, and memory is the peak of its largest."
        )
        sentences += ["Growth leaves out start-up."] if self.shape else []
        versions = (
            f"irlive {VERSION}, {platform.python_implementation()} {platform.python_version()}"
        )
        return [" ".join(sentences), f"{versions}, {self.machine}."]


def _seconds(seconds: float | None) -> str:
    return "" if seconds is None else f"{seconds:.{3 if seconds < 10 else 1}f} s"


def _cells(point: Point) -> list[str]:
    """Return a cell for each heading. A failure has its reason in place of the figures."""
    lead, result = [f"{point.size:,}", point.tool], point.result
    if isinstance(result, str):
        return [*lead, printable(result)]
    times = map(_seconds, (result.seconds, result.least, result.greatest, result.cpu_seconds))
    memory = "" if result.megabytes is None else f"{result.megabytes:,.0f} MB"
    ratio = "" if point.ratio is None else f"{point.ratio:.{2 if point.ratio < 10 else 0}f}"
    return [*lead, *times, memory, ratio]


def _growth(point: Point) -> str:
    if point.exponent is None:
        return point.growth or ""
    bound = " at least" if isinstance(point.result, str) else ""
    return f"{point.growth} (n^{point.exponent:.1f}{bound})"


def _text(setting: Setting, points: Iterable[Point], style: Style) -> Iterator[str]:
    yield message_lines(setting.opening(), style)
    yield style.paint(_TEXT_ROW.format(*_HEADINGS), "bold") + "\n"
    growths, last_sizes = list[tuple[str, str]](), dict[str, int]()
    for point in points:
        if point.file and point.tool == "irlive":
            yield style.paint(printable(point.file), "dim") + "\n"
        size, tool, *cells = _cells(point)
        if isinstance(point.result, str):
            yield f"{size:>10}  {tool:7}  {cells[0]:>9}\n"
        else:
            yield _TEXT_ROW.format(size, tool, *cells).rstrip() + "\n"
        if point.growth:
            step = f"{last_sizes[tool]:,} to {size}"
            growths.append((tool, f"{step:>21}  {tool:7}  {_growth(point)}\n"))
        last_sizes[tool] = point.size
    if growths:
        yield "\n" + style.paint(f"{'statements':>21}  of       growth", "bold") + "\n"
        yield from (line for _, line in sorted(growths, key=lambda each: each[0] != "irlive"))
    yield "\n"
    for paragraph in setting.method():
        yield from (f"{line}\n" for line in wrap(paragraph, min(style.width, _TEXT_WIDTH)))


def _markdown(setting: Setting, points: Iterable[Point], style: Style) -> Iterator[str]:
    last = "growth" if setting.shape else "file"
    yield f"{markdown_text(setting.opening())}\n\n| {' | '.join([*_HEADINGS, last])} |\n"
    yield f"|--:|---|{'--:|' * (len(_HEADINGS) - 2)}---|\n"
    for point in points:
        cells = _cells(point)
        cells += [""] * (len(_HEADINGS) - len(cells))
        yield f"| {' | '.join(map(markdown_text, [*cells, point.file or _growth(point)]))} |\n"
    yield from (f"\n{markdown_text(each)}\n" for each in setting.method())


def _record(point: Point) -> dict[str, object]:
    record: dict[str, object] = dict.fromkeys(_KEYS) | point._asdict()
    if isinstance(result := point.result, str):
        record["failure"] = result
    else:
        record |= result._asdict() | {"megabytes": result.megabytes and round(result.megabytes, 1)}
    values = map(record.get, _KEYS)
    rounded = (round(each, 4) if isinstance(each, float) else each for each in values)
    return dict(zip(_KEYS, rounded, strict=True))


def _json(setting: Setting, points: Iterable[Point], style: Style) -> Iterator[str]:
    command, shape, language, _, machine = setting
    document = {"schema": SCHEMA, "command": command, "shape": shape, "language": language}
    yield json.dumps(document | {"machine": machine, "runs": list(map(_record, points))}) + "\n"


def _csv(setting: Setting, points: Iterable[Point], style: Style) -> Iterator[str]:
    yield ",".join(_KEYS) + "\n"
    for values in (_record(point).values() for point in points):
        cells = (text_cell(each) if isinstance(each, str) else each for each in values)
        yield ",".join("" if cell is None else str(cell) for cell in cells) + "\n"


FORMATS: Final = {"text": _text, "markdown": _markdown, "json": _json, "csv": _csv}
