"""The table as Markdown."""

import re
from collections.abc import Iterable, Iterator

from irlive.analysis.procedure import Analysis
from irlive.analysis.table import Names, listing, table_rows
from irlive.ir import Unit
from irlive.render.terminal import printable

# An underscore between two letters or digits is no markup.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$#!]|(?<![^\W_])_|_(?![^\W_])")


def markdown_table(unit: Unit, analyses: Iterable[Analysis]) -> Iterator[str]:
    yield f"## {_escape(printable(unit.source.path))}\n"
    for analysis in analyses:
        yield f"\n### {_escape(analysis.procedure.name)}\n\n"
        yield "| pos | line | labels | statement | succ | def | use | in | out |\n"
        yield "|--:|--:|---|---|---|---|---|---|---|\n"
        rows = table_rows(analysis.sets, Names(unit.spell, ", ".join))
        for (pos, succ, *sets), (line, labels, text) in zip(rows, listing(analysis), strict=True):
            cells = [_escape(", ".join(labels)), _escape(text), ", ".join(map(str, succ)), *sets]
            yield f"| {pos} | {line} | {' | '.join(cells)} |\n"


def _escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", text)
