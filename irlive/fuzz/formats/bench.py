"""Writes the results of `bench` as text, JSON or CSV."""

import json
from collections.abc import Iterable, Iterator

from irlive.base.escaping import text_cell
from irlive.base.terminal import Style, printable
from irlive.base.version import SCHEMA
from irlive.fuzz.run.timing import Point

_COLUMNS = ("size", "tool", "seconds", "megabytes", "exponent", "growth", "failure")


def bench_text(shape: str, language: str, points: Iterable[Point], style: Style) -> Iterator[str]:
    yield f"The {shape} shape, in {language}. "
    yield "Growth compares each size with the one before, leaving out start-up.\n"
    yield style.paint("statements  of            time    memory  growth", "bold") + "\n"
    for size, tool, result, exponent, growth in points:
        if isinstance(result, str):
            cost = f"{printable(result):>9}{'':10}"
        else:
            memory = "" if result.megabytes is None else f"{result.megabytes:,.0f} MB"
            cost = f"{result.seconds:7.2f} s{memory:>10}"
        power = "" if exponent is None or isinstance(result, str) else f" (n^{exponent:.1f})"
        yield f"{size:10,}  {tool:7}  {cost}  {growth or ''}{power}".rstrip() + "\n"


def _record(point: Point) -> dict[str, object]:
    size, tool, result, exponent, growth = point
    if isinstance(result, str):
        values: tuple[object, ...] = size, tool, None, None, exponent, growth, result
    else:
        megabytes = result.megabytes and round(result.megabytes, 1)
        values = size, tool, round(result.seconds, 4), megabytes, exponent, growth, None
    return dict(zip(_COLUMNS, values, strict=True))


def bench_json(
    command: list[str], shape: str, language: str, points: Iterable[Point]
) -> Iterator[str]:
    document = {"schema": SCHEMA, "command": command, "shape": shape, "language": language}
    yield json.dumps(document | {"runs": list(map(_record, points))}) + "\n"


def bench_csv(points: Iterable[Point]) -> Iterator[str]:
    yield ",".join(_COLUMNS) + "\n"
    for values in (_record(point).values() for point in points):
        cells = (text_cell(each) if isinstance(each, str) else each for each in values)
        yield ",".join("" if cell is None else str(cell) for cell in cells) + "\n"
