"""Writes the table as Markdown."""

import re
from collections.abc import Iterator

from irlive.ir.packed import Unit
from irlive.liveness.analysis import Analysis
from irlive.render.columns import Notation, table_columns
from irlive.render.terminal import printable

# An underscore between two letters or digits is no markup.
_MARKUP = r"[\\`*\[\]<>|&~$#!]|(?<![^\W_])_|_(?![^\W_])"


def markdown_heading(unit: Unit) -> str:
    return f"## {_escape(printable(unit.source.path))}\n"


def markdown_table(analysis: Analysis) -> Iterator[str]:
    yield f"\n### {_escape(analysis.procedure.name)}\n\n"
    yield "| pos | line | labels | statement | succ | def | use | in | out |\n"
    yield "|--:|--:|---|---|---|---|---|---|---|\n"
    for part in table_columns(analysis, Notation(analysis.unit.spell, ", ", _escape)):
        part.statements[:] = map(_escape, part.statements)
        yield "".join(f"| {' | '.join(row)} |\n" for row in zip(*part, strict=True))


def _escape(text: str) -> str:
    return re.sub(_MARKUP, r"\\\g<0>", text)
