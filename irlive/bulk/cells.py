"""Spells the cells of a span's rows, a column at a time."""

from itertools import islice

import numpy as np

from irlive.bulk.arrays import Ints, looked_up, viewed
from irlive.bulk.flow import successors
from irlive.bulk.live import Segments, SolvedBatch
from irlive.bulk.span import Mentions, Span
from irlive.bulk.spelling import Spelling
from irlive.ir.printing import EXPRESSIONS
from irlive.ir.quads import KEYWORD, NONE, Literal, Op
from irlive.render.columns import Notation, TableColumns

# By op: the word before a statement's destination, and the word after it if there is one.
_FIRST_WORDS = ["MOVE" if word in EXPRESSIONS else word for word in KEYWORD.values()]
_SECOND_WORDS = [f" {word}" if word in EXPRESSIONS else "" for word in KEYWORD.values()]
_WORDS = np.array([_FIRST_WORDS, _SECOND_WORDS], object)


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
        positions, next_positions = self._positions()
        texts, at_point = self._spelling.sets(span.point_count, *self._segments)
        return TableColumns(
            positions,
            list(map(repr, self._lines().tolist())),
            labels,
            self._statements(),
            self._with_branches(next_positions),
            self._spelling.row_sets(span.size, *self._writes),
            self._spelling.row_sets(span.size, *self._reads),
            *looked_up(texts, at_point[span.in_points], at_point[span.in_points + 1]),
        )

    def _positions(self) -> list[list[str]]:
        """Spell each row's position, and the one after it."""
        positions = np.arange(self._span.rows.start, self._span.rows.stop) - self._first_rows
        lowest = int(positions.min())
        numerals = list(map(repr, range(lowest, int(positions.max()) + 2)))
        return looked_up(numerals, positions - lowest, positions + 1 - lowest)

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
        ops = self._batch.ops[rows]
        calls = np.flatnonzero(ops == Op.CALL)
        lists = [statements.args[row] for row in (calls + rows.start).tolist()]
        columns = statements.dests, statements.lefts, statements.rights
        operands = [Mentions(viewed(column)[rows], np.arange(len(ops))) for column in columns]
        dests, lefts, rights, all_args = self._spelt([*operands, Mentions.of_lists(lists, calls)])
        first_words, second_words = _WORDS.take(ops, axis=1).tolist()
        literals = _spelt_literals(statements.literals[rows])
        pieces = zip(first_words, dests, second_words, lefts, literals, rights, strict=True)
        texts, arguments = list(map("".join, pieces)), iter(all_args)
        for row, args in zip(calls.tolist(), lists, strict=True):
            if dests[row]:
                texts[row] += f" ({''.join(islice(arguments, len(args)))} )"
            else:  # Kanga's CALL is a statement
                texts[row] = texts[row].removeprefix("MOVE ")
        return texts

    def _spelt(self, groups: list[Mentions]) -> list[list[str]]:
        """Write each variable as a statement has it, after a space. NONE is written as nothing."""
        _, *names = self._spelling.names(self._batch.unit.spell)
        ranks = (self._spelling.ranking.of(self._marked(group).variables) for group in groups)
        return looked_up(["", *(f" {name}" for name in names)], *ranks)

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


def _spelt_literals(literals: list[Literal]) -> list[str]:
    texts = {literal: f" {literal}" for literal in set(literals)}
    texts[None] = ""
    return list(map(texts.__getitem__, literals))
