"""Makes the cells of a batch of parts, a column at a time, as table/cells.py does for one part."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, chain, islice
from typing import NamedTuple, cast

import numpy as np

from irlive.ir.printing import EXPRESSIONS
from irlive.ir.quads import KEYWORD, NONE, Literal, Op
from irlive.liveness.flow import branches_among, flow
from irlive.table.bulk.arrays import Ints, ints, looked_up, numerals, viewed
from irlive.table.bulk.events import BlockMentions, Segments
from irlive.table.bulk.joined import Joined
from irlive.table.bulk.live import is_crowded, live_segments
from irlive.table.bulk.spelling import Spelling
from irlive.table.cells import common_cells, is_common, named_columns
from irlive.table.notation import Notation
from irlive.table.parts import Columns, Part, picked

# By op: the word before a statement's destination, and the word after it if there is one.
_FIRST_WORDS = ["MOVE" if word in EXPRESSIONS else word for word in KEYWORD.values()]
_SECOND_WORDS = [f" {word}" if word in EXPRESSIONS else "" for word in KEYWORD.values()]
_WORDS = np.array([_FIRST_WORDS, _SECOND_WORDS], object)


class _LiveSets(NamedTuple):
    """What is live at the points that are shown. Only those are counted."""

    segments: Segments
    ins: Ints  # by index: the point before the row
    outs: Ints  # by index: the point after it


class BatchCells:
    """An *index* counts the rows of the table from the batch's first. A row may be a whole block.

    The places of its BlockMentions are indexes.
    """

    def __init__(
        self, joined: Joined, parts: list[Part], notation: Notation, labels: list[str]
    ) -> None:
        self._joined, self._parts, self._notation, self._labels = joined, parts, notation, labels
        sizes = [len(part.positions) for part in parts]
        self.starts = list(accumulate(sizes, initial=0))  # by part: its first index
        self._has_blocks = parts[0].blocks is not None
        # These are by index. A row starts at the statement `first`, and ends at `last`.
        self._positions = ints(chain.from_iterable(part.positions for part in parts))
        shifts = np.repeat([joined.first_row_of[part.view.procedure.name] for part in parts], sizes)
        self.firsts = self.lasts = self._positions + shifts
        if self._has_blocks:
            self.lasts = ints(chain.from_iterable(map(Part.lasts, parts))) + shifts
        whole = range(self.firsts[0], self.firsts[-1] + 1)
        self._listed = whole if len(whole) == len(self.firsts) else self.firsts.tolist()
        self._ops = np.frombuffer(joined.statements.ops, np.uint8).take(self.firsts)
        first_marked = [notation.first_marked_in(part.view) for part in parts]
        self._first_marked = np.repeat(first_marked, sizes)
        self._events = joined.events(joined.blocks_at(self.firsts, self.lasts))
        self._live: _LiveSets | None = None

    def of(self, names: Sequence[str]) -> Columns:
        """Make these columns. In and out are left out if their sets are crowded."""
        if "in" in names or "out" in names:
            self._live = self._live_sets()
        if not self._live:
            names = [name for name in names if name not in ("in", "out")]
        return named_columns(names, self._make)

    def _make(self, name: str) -> Columns:
        if is_common(self._parts[0], name):
            cells = (common_cells(part, name, self._notation) for part in self._parts)
            return {name: list(chain.from_iterable(cells))}
        match name:
            case "line" | "column":
                return {name: numerals(self._lines_and_columns[name])[0]}
            case "label":
                return {name: list(picked(self._labels, self._listed))}
            case "statement":
                return {name: self._statements()}
            case "pos" | "succ":
                return self._positions_and_succ()
            case "def" | "use":
                mentions = self._defs_and_uses[name]
                numbers = self._numbers(mentions)
                return {name: self._spelling.row_sets(len(self.firsts), numbers, mentions.places)}
            case _:
                (_, firsts, lengths), ins, outs = cast(_LiveSets, self._live)
                numbers = self._numbers(self._live_mentions())
                texts, at_point = self._spelling.sets(outs[-1] + 1, numbers, firsts, lengths)
                texts[0] = self._notation.empty
                in_cells, out_cells = looked_up(texts, at_point[ins], at_point[outs])
                return {"in": in_cells, "out": out_cells}

    @cached_property
    def _defs_and_uses(self) -> dict[str, BlockMentions]:
        events = self._events
        if self._has_blocks:
            indexes = np.searchsorted(self.lasts, events.rows)  # by row of the events
            return dict(zip(("def", "use"), events.defs_and_uses_of(indexes), strict=True))
        indexes = np.full_like(events.rows, NONE)
        indexes[np.searchsorted(events.rows, self.firsts)] = np.arange(len(self.firsts))
        shown = {}
        for name, (variables, places) in (("def", events.writes), ("use", events.reads)):
            shown[name] = BlockMentions(variables, indexes[places]).where(indexes[places] != NONE)
        return shown

    def _live_sets(self) -> "_LiveSets | None":
        events = self._events
        if (segments := live_segments(self._joined, events)) is None:
            return None
        ins = events.in_points[np.searchsorted(events.rows, self.firsts)]
        outs = ins + 1
        if self._has_blocks:
            outs = events.in_points[np.searchsorted(events.rows, self.lasts)] + 1
        is_shown = np.zeros(events.point_count, bool)  # by point
        is_shown[ins] = is_shown[outs] = True
        shown_before = np.append(0, np.cumsum(is_shown))  # by point, and one past the last
        firsts = shown_before[segments.firsts]
        lengths = shown_before[segments.firsts + segments.lengths] - firsts
        if is_crowded(lengths, shown_before[-1]):
            return None
        kept = lengths > 0
        segments = Segments(segments.variables[kept], firsts[kept], lengths[kept])
        return _LiveSets(segments, shown_before[ins], shown_before[outs])

    def _live_mentions(self) -> BlockMentions:
        """Pair the variable of each segment with a row at which it is live."""
        if not self._live:
            return BlockMentions(ints([]), ints([]))
        segments, ins, outs = self._live
        indexes = np.empty(outs[-1] + 1, np.int64)  # by point
        indexes[ins] = indexes[outs] = np.arange(len(ins))
        return BlockMentions(segments.variables, indexes[segments.firsts])

    @cached_property
    def _spelling(self) -> Spelling:
        variables, indexes = BlockMentions.joined(
            [*self._defs_and_uses.values(), self._live_mentions()]
        )
        return Spelling(self._notation, variables, variables >= self._first_marked[indexes])

    def _numbers(self, mentions: BlockMentions) -> Ints:
        variables, indexes = mentions
        return self._spelling.numbers(variables, variables >= self._first_marked[indexes])

    def _positions_and_succ(self) -> Columns:
        positions, succ = numerals(self._positions, self._positions + 1)
        branches = ints(branches_among(self._ops.tobytes()))
        owners = np.searchsorted(self.starts, branches, "right") - 1
        procedures = [part.view.procedure for part in self._parts]
        for index, owner, pos in np.transpose(
            [branches, owners, self._positions[branches]]
        ).tolist():
            succ[index] = self._notation.successors(flow(procedures[owner], pos))
        return {"pos": positions, "succ": succ}

    @cached_property
    def _lines_and_columns(self) -> dict[str, Ints]:
        source = self._joined.unit.source
        offsets = viewed(self._joined.statements.offsets).take(self.firsts)
        start, stop = int(offsets.min()), int(offsets.max())
        characters = np.frombuffer(source.text[start:stop].encode("ascii", "replace"), np.uint8)
        line_breaks = start + np.flatnonzero(characters == ord("\n"))
        passed = np.searchsorted(line_breaks, offsets)
        line_breaks = np.append(source.text.rfind("\n", 0, start), line_breaks)
        return {"line": source.line(start) + passed, "column": offsets - line_breaks[passed]}

    def _statements(self) -> list[str]:
        """Do for every row what `quad_text` does for one."""
        statements, rows = self._joined.statements, self.firsts
        calls = np.flatnonzero(self._ops == Op.CALL)
        lists = [statements.args[row] for row in rows[calls].tolist()]
        columns = statements.dests, statements.lefts, statements.rights
        operands = [
            BlockMentions(viewed(each).take(rows), np.arange(len(rows))) for each in columns
        ]
        dests, lefts, rights, all_args = self._spelt(
            [*operands, BlockMentions.of_lists(lists, calls)]
        )
        first_words, second_words = _WORDS.take(self._ops, axis=1).tolist()
        literals = _spelt_literals(picked(statements.literals, self._listed))
        words = zip(first_words, dests, second_words, lefts, literals, rights, strict=True)
        texts, arguments = list(map("".join, words)), iter(all_args)
        for index, args in zip(calls.tolist(), lists, strict=True):
            if dests[index]:
                texts[index] += f" ({''.join(islice(arguments, len(args)))} )"
            else:  # Kanga's CALL is a statement
                texts[index] = texts[index].removeprefix("MOVE ")
        return texts

    def _spelt(self, groups: list[BlockMentions]) -> list[list[str]]:
        """Write each variable as a statement has it, after a space. NONE is written as nothing."""
        names = "\n ".join(self._spelling.names(self._joined.unit.spell)).split("\n")
        return looked_up(names, *map(self._numbers, groups))


def _spelt_literals(literals: Sequence[Literal]) -> list[str]:
    texts = {literal: f" {literal}" for literal in set(literals)}
    texts[None] = ""
    return list(map(texts.__getitem__, literals))
