"""Makes the cells of a batch of parts, a column at a time, as table/cells.py does for one part."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, chain, islice

import numpy as np

from irlive.ir.printing import EXPRESSIONS
from irlive.ir.quads import KEYWORD, NONE, Literal, Op
from irlive.liveness.flow import branches_among
from irlive.table.bulk.arrays import Ints, ints, looked_up, viewed
from irlive.table.bulk.events import Mentions, Segments
from irlive.table.bulk.joined import Joined
from irlive.table.bulk.live import is_crowded, live_segments
from irlive.table.bulk.spelling import Spelling
from irlive.table.cells import named_columns, succ_cell
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part, picked

# By op: the word before a statement's destination, and the word after it if there is one.
_FIRST_WORDS = ["MOVE" if word in EXPRESSIONS else word for word in KEYWORD.values()]
_SECOND_WORDS = [f" {word}" if word in EXPRESSIONS else "" for word in KEYWORD.values()]
_WORDS = np.array([_FIRST_WORDS, _SECOND_WORDS], object)


class BatchCells:
    """An *index* counts the rows of the batch from 0, and the places of its Mentions are those."""

    def __init__(
        self, joined: Joined, parts: list[Part], notation: Notation, labels: list[str]
    ) -> None:
        self._joined, self._parts, self._notation, self._labels = joined, parts, notation, labels
        sizes = [len(part.positions) for part in parts]
        self.starts = list(accumulate(sizes, initial=0))  # by part: its first index
        # These are by index.
        self._positions = ints(chain.from_iterable(part.positions for part in parts))
        first_rows = [joined.first_row_of[part.view.procedure.name] for part in parts]
        self._rows = rows = self._positions + np.repeat(first_rows, sizes)
        whole = range(rows[0], rows[-1] + 1)
        self.rows: Sequence[int] = whole if len(whole) == len(rows) else rows.tolist()
        self._ops = np.frombuffer(joined.statements.ops, np.uint8).take(rows)
        first_marked = [notation.first_marked_in(part.view) for part in parts]
        self._first_marked = np.repeat(first_marked, sizes)

        self._events = events = joined.events(joined.blocks_at(rows))
        self._in_events = np.searchsorted(events.rows, rows)  # by index
        self._indexes = np.full_like(events.rows, NONE)  # by row of the events
        self._indexes[self._in_events] = np.arange(len(self.rows))
        self._writes, self._reads = self._in_batch(events.writes), self._in_batch(events.reads)
        self._live = self._live_in_batch()
        self.is_crowded = self._live is None

    def of(self, names: Iterable[str]) -> Columns:
        return named_columns(names, self._make)

    def _make(self, name: str) -> Columns:
        match name:
            case "line":
                return {name: list(map(repr, self._lines().tolist()))}
            case "label":
                return {name: list(picked(self._labels, self.rows))}
            case "statement":
                return {name: self._statements()}
            case "pos" | "succ":
                return self._positions_and_succ()
            case "def" | "use":
                mentions = self._writes if name == "def" else self._reads
                numbers = self._numbers(mentions)
                return {name: self._spelling.row_sets(len(self.rows), numbers, mentions.places)}
            case _:
                assert self._live, "a crowded batch gets its in and out the plain way"
                segments, in_sets = self._live
                numbers = self._numbers(self._live_mentions())
                texts, at_set = self._spelling.sets(in_sets[-1] + 2, numbers, *segments[1:])
                texts[0] = self._notation.empty
                ins, outs = looked_up(texts, at_set[in_sets], at_set[in_sets + 1])
                return {"in": ins, "out": outs}

    def _in_batch(self, mentions: Mentions) -> Mentions:
        indexes = self._indexes[mentions.places]
        return Mentions(mentions.variables, indexes).where(indexes != NONE)

    def _live_in_batch(self) -> tuple[Segments, Ints] | None:
        """Count only the points around the batch's rows. Return the segments, and each in point."""
        if (segments := live_segments(self._joined, self._events)) is None:
            return None
        in_points = self._events.in_points[self._in_events]
        is_shown = np.zeros(self._events.point_count, bool)  # by point
        is_shown[in_points] = is_shown[in_points + 1] = True
        shown_before = np.append(0, np.cumsum(is_shown))  # by point, and one past the last
        firsts = shown_before[segments.firsts]
        lengths = shown_before[segments.firsts + segments.lengths] - firsts
        if is_crowded(lengths, shown_before[-1]):
            return None
        kept = lengths > 0
        segments = Segments(segments.variables[kept], firsts[kept], lengths[kept])
        return segments, shown_before[in_points]

    def _live_mentions(self) -> Mentions:
        """Pair the variable of each segment with a row at which it is live."""
        if not self._live:
            return Mentions(ints([]), ints([]))
        segments, in_sets = self._live
        indexes = np.empty(in_sets[-1] + 2, np.int64)  # by point
        indexes[in_sets] = indexes[in_sets + 1] = np.arange(len(in_sets))
        return Mentions(segments.variables, indexes[segments.firsts])

    @cached_property
    def _spelling(self) -> Spelling:
        variables, indexes = Mentions.joined([self._writes, self._reads, self._live_mentions()])
        return Spelling(self._notation, variables, variables >= self._first_marked[indexes])

    def _numbers(self, mentions: Mentions) -> Ints:
        variables, indexes = mentions
        return self._spelling.numbers(variables, variables >= self._first_marked[indexes])

    def _positions_and_succ(self) -> Columns:
        lowest = int(self._positions.min())
        numerals = list(map(repr, range(lowest, self._positions.max() + 2)))
        at = self._positions - lowest
        positions, succ = looked_up(numerals, at, at + 1)
        branches = ints(branches_among(self._ops.tobytes()))
        owners = np.searchsorted(self.starts, branches, "right") - 1
        procedures = [part.view.procedure for part in self._parts]
        for index, owner, pos in np.transpose([branches, owners, at[branches] + lowest]).tolist():
            succ[index] = succ_cell(procedures[owner], pos, self._notation)
        return {"pos": positions, "succ": succ}

    def _lines(self) -> Ints:
        source = self._joined.unit.source
        offsets = viewed(self._joined.statements.offsets).take(self._rows)
        start, stop = int(offsets.min()), int(offsets.max())
        characters = np.frombuffer(source.text[start:stop].encode("ascii", "replace"), np.uint8)
        line_breaks = start + np.flatnonzero(characters == ord("\n"))
        lines: Ints = source.line(start) + np.searchsorted(line_breaks, offsets)
        return lines

    def _statements(self) -> list[str]:
        """Do for every row what `quad_text` does for one."""
        statements, rows = self._joined.statements, self._rows
        calls = np.flatnonzero(self._ops == Op.CALL)
        lists = [statements.args[row] for row in rows[calls].tolist()]
        columns = statements.dests, statements.lefts, statements.rights
        operands = [Mentions(viewed(each).take(rows), np.arange(len(rows))) for each in columns]
        dests, lefts, rights, all_args = self._spelt([*operands, Mentions.of_lists(lists, calls)])
        first_words, second_words = _WORDS.take(self._ops, axis=1).tolist()
        literals = _spelt_literals(picked(statements.literals, self.rows))
        words = zip(first_words, dests, second_words, lefts, literals, rights, strict=True)
        texts, arguments = list(map("".join, words)), iter(all_args)
        for index, args in zip(calls.tolist(), lists, strict=True):
            if dests[index]:
                texts[index] += f" ({''.join(islice(arguments, len(args)))} )"
            else:  # Kanga's CALL is a statement
                texts[index] = texts[index].removeprefix("MOVE ")
        return texts

    def _spelt(self, groups: list[Mentions]) -> list[list[str]]:
        """Write each variable as a statement has it, after a space. NONE is written as nothing."""
        names = "\n ".join(self._spelling.names(self._joined.unit.spell)).split("\n")
        return looked_up(names, *map(self._numbers, groups))


def _spelt_literals(literals: Sequence[Literal]) -> list[str]:
    texts = {literal: f" {literal}" for literal in set(literals)}
    texts[None] = ""
    return list(map(texts.__getitem__, literals))
