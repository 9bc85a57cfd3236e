"""Spells the cells of a span's rows, a column at a time."""

from itertools import islice

import numpy as np

from irlive.bulk.arrays import Ints, looked_up, viewed
from irlive.bulk.flow import successors
from irlive.bulk.live import Segments, SolvedBatch
from irlive.bulk.span import Mentions, Span
from irlive.bulk.spelling import Spelling
from irlive.ir.printing import EXPRESSIONS
from irlive.ir.quads import KEYWORD, NONE, Op
from irlive.render.columns import Notation, TableColumns

# By op: the word before a statement's destination, and the word after it if there is one.
_FIRST_WORDS = ["MOVE" if word in EXPRESSIONS else word for word in KEYWORD.values()]
_SECOND_WORDS = [f" {word}" if word in EXPRESSIONS else "" for word in KEYWORD.values()]


class SpanCells:
    def __init__(
        self,
        solved: SolvedBatch,
        span: Span,
        segments: Segments,
        notation: Notation,
        first_marked: list[int],
    ) -> None:
        """`first_marked` has, for each part, the temp from which its procedure's are marked."""
        self._batch, self._flow, self._span = solved.batch, solved.flow, span
        self._separator = notation.separator
        sizes = np.diff([span.rows.start, *(p.rows.start for p in span.parts[1:]), span.rows.stop])
        # By row: the same, and the row at which its procedure starts.
        self._first_marked = np.repeat(first_marked, sizes)
        self._first_rows = np.repeat([p.rows.start - p.positions.start for p in span.parts], sizes)

        # The same temp may be marked in one procedure and not in the next. A marked one is moved
        # above all the others, with a gap so that no run joins the two kinds.
        groups = span.writes, span.reads, segments
        self._mark_offset = max(int(each.variables.max(initial=0)) for each in groups) + 2
        self._writes, self._reads = self._marked(span.writes), self._marked(span.reads)
        block_rows = span.block_starts[span.point_blocks[segments.firsts]]
        live = self._marked(Mentions(segments.variables, block_rows))
        self._segments = segments._replace(variables=live.variables)
        mentioned = Mentions.joined([self._writes, self._reads, live])
        self._spelling = Spelling(notation, mentioned.variables, self._mark_offset)

    def columns(self, labels: list[str]) -> TableColumns:
        span = self._span
        positions = np.arange(span.rows.start, span.rows.stop) - self._first_rows
        lowest = int(positions.min())
        numerals = list(map(repr, range(lowest, int(positions.max()) + 2)))
        sets = self._spelling.sets(span.point_count, *self._segments)  # by point
        return TableColumns(
            looked_up(numerals, positions - lowest),
            list(map(repr, self._lines().tolist())),
            labels,
            self._statements(),
            self._with_branches(looked_up(numerals, positions + 1 - lowest)),
            self._spelling.row_sets(span.size, *self._writes),
            self._spelling.row_sets(span.size, *self._reads),
            looked_up(sets, span.in_points),
            looked_up(sets, span.in_points + 1),
        )

    def _marked(self, mentions: Mentions) -> Mentions:
        variables, rows = mentions
        is_marked = variables >= self._first_marked[rows]
        return Mentions(np.where(is_marked, variables + self._mark_offset, variables), rows)

    def _lines(self) -> Ints:
        source = self._batch.unit.source
        offsets = viewed(self._batch.statements.offsets)[self._span.rows]
        start, stop = int(offsets.min()), int(offsets.max())
        characters = np.frombuffer(source.text[start:stop].encode("ascii", "replace"), np.uint8)
        line_breaks = start + np.flatnonzero(characters == ord("\n"))
        return source.line(start) + np.searchsorted(line_breaks, offsets)

    def _statements(self) -> list[str]:
        """Do for every row what `quad_text` does for one."""
        statements, rows = self._batch.statements, self._span.rows
        names = ["", *(f" {name}" for name in self._spelling.names(self._batch.unit.spell)[1:])]

        def spelt(operands: Mentions) -> list[str]:
            return looked_up(names, self._spelling.ranking.of(self._marked(operands).variables))

        dests, lefts, rights = (
            spelt(Mentions(viewed(column)[rows], np.arange(self._span.size)))
            for column in (statements.dests, statements.lefts, statements.rights)
        )
        ops = self._batch.ops[rows].astype(np.int64)
        first_words, second_words = looked_up(_FIRST_WORDS, ops), looked_up(_SECOND_WORDS, ops)
        literals = ["" if each is None else f" {each}" for each in statements.literals[rows]]
        pieces = zip(first_words, dests, second_words, lefts, literals, rights, strict=True)
        texts = list(map("".join, pieces))

        calls = np.flatnonzero(ops == Op.CALL)
        lists = [statements.args[row] for row in (calls + rows.start).tolist()]
        arguments = iter(spelt(Mentions.of_lists(lists, calls)))
        for row, args in zip(calls.tolist(), lists, strict=True):
            if dests[row]:
                texts[row] += f" ({''.join(islice(arguments, len(args)))} )"
            else:  # Kanga's CALL is a statement
                texts[row] = texts[row].removeprefix("MOVE ")
        return texts

    def _with_branches(self, succ: list[str]) -> list[str]:
        """Given the next position of each row, put in the real successors of each branch."""
        flow, span = self._flow, self._span
        inside = slice(*np.searchsorted(flow.branches, [span.rows.start, span.rows.stop]))
        rows = flow.branches[inside] - span.rows.start
        ends = np.sort([flow.next_rows[inside], flow.targets[inside]], axis=0)
        lower, higher = np.where(ends == NONE, NONE, ends - self._first_rows[rows])
        for row, positions in zip(rows.tolist(), successors(lower, higher), strict=True):
            succ[row] = self._separator.join(map(repr, positions))
        return succ
