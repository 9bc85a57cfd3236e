"""Choosing the reader for a dump, and merging rows that share a number."""

import re

from irlive.comparison.columns import find_header, read_columns
from irlive.comparison.dump import IN, LIVE, OUT, Dump, Row
from irlive.comparison.free_text import read_free_text
from irlive.comparison.saved import is_saved_json, read_saved_json
from irlive.errors import quote
from irlive.ir import Unit
from irlive.source import Source

_FORMS_HINT = (
    "diff reads irlive's JSON, tables with an in or out column, sets such as `In: [1, 2]`, "
    "intervals such as `TEMP 3 (2,7)`, and registers such as `TEMP 3 -> s0`"
)


def without_markup(source: Source) -> Source:
    """Without colours and code fences. Every line keeps its number."""
    return Source(source.path, re.sub(r"(?m)\x1b\[[0-9;]*m|^ *(?:```|~~~).*", "", source.text))


def read_dump(source: Source, unit: Unit) -> Dump:
    if not source.text.strip():
        raise source.error(0, "the table is empty")
    if is_saved_json(source):
        dump = read_saved_json(source, unit)
    elif header := find_header(source):
        dump = read_columns(source, header, unit)
    else:
        dump = read_free_text(source, unit)
    for name, section in dump.sections.items():
        rows = _merged(section.rows, name, dump, source) if name else section.rows
        section.rows = [row for row in rows if not row.sets.keys().isdisjoint((IN, OUT, LIVE))]
    if not any(each.rows or each.spans or each.locations for each in dump.sections.values()):
        raise source.error(0, "found no live sets, intervals or registers", _FORMS_HINT)
    return dump


def _merged(rows: list[Row], name: str, dump: Dump, source: Source) -> list[Row]:
    """In and out may be listed apart; and of a pass that prints each round, the last one counts."""
    by_number: dict[int | None, Row] = {}
    for row in rows:
        if row.number is None:
            return rows
        if known := by_number.get(row.number):
            if dump.says == "pos":
                raise source.error(
                    row.offset, f"position {row.number} of {quote(name)} has a second row"
                )
            dump.has_repeats |= not known.sets.keys().isdisjoint(row.sets)
            row = row._replace(sets=known.sets | row.sets)
        by_number[row.number] = row
    return list(by_number.values())
