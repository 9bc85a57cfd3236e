"""Reads a table whose cells line up with the left or the right edges of their headings:

line  in      out            line      in    out
3     1 2     2 5               3     1 2    2 5
"""

import re
from itertools import pairwise

from irlive.base.wording import by_columns
from irlive.checkers.diff.dumps.columns import KEY, ColumnTable, RawRow, Record
from irlive.checkers.diff.dumps.dump import SIDE_WORDS, Heading
from irlive.checkers.diff.dumps.terms import KEYWORDS

_RULED_LINE = re.compile(r"(?=.*--)[-=+ ]*$")
_LABELLED_SET = re.compile(r"(?i)\b(?:in|out)\s*[:=]")
_SET_START = r"""[-\u2205\[({'"0-9]|[tT][0-9]|TEMP"""
_STATEMENT_START = rf"(?:\w+ +)?(?:{'|'.join(KEYWORDS)})\b"
_CELL_BETWEEN_GAPS = re.compile(r"\[[^\]]*\]|\{[^}]*\}|[^\s\[{]+(?: [^\s\[{]+)*")


class AlignedTable(ColumnTable):
    def take(self, offset: int, heading: Heading) -> bool:
        end = self.source.text.find("\n", offset)
        line = self.source.text[offset : None if end < 0 else end]
        if not (_RULED_LINE.match(line) or self.take_line(line, offset, heading)):
            return False
        self.end = offset + len(line)
        return True

    def take_line(self, line: str, offset: int, heading: Heading) -> bool:
        if is_row := self._starts_a_row(line) and not _LABELLED_SET.search(line):
            self.rows.append(RawRow(offset, heading, [line]))
        return is_row

    def _starts_a_row(self, line: str) -> bool:
        _, names, spans = self.header
        name = r"(?:[^\W\d][\w$]* +)?" if names[0] == "procedure" else ""
        if not self.key:
            set_start = rf"{name}(?<!\w )(?:{_SET_START})"
            return bool(re.match(rf"\s*(?:{_STATEMENT_START}|{set_start})", line))
        if self.key != names[-1]:
            next_column, _ = spans[names.index(self.key) + 1]
            line = line[: next_column + 1]
        return bool(re.match(rf"\s*{name}[A-Za-z]{{0,2}}[0-9]+\b", line))

    def records(self) -> list[Record]:
        """Cut the rows at the edges that all keep to. If that is not clear, cut at wide gaps."""
        by_left = [self.cut(row.parts, at_left=True) for row in self.rows]
        by_right = [self.cut(row.parts, at_left=False) for row in self.rows]
        whole = [records for records in (by_left, by_right) if all(records)]
        if whole and (whole[0] == whole[-1] or self.key == "pos"):
            return whole[0]
        return list(map(self._cut_at_gaps, self.rows))

    def _cut_at_gaps(self, row: RawRow) -> Record:
        cells = _CELL_BETWEEN_GAPS.findall(row.parts[0])
        if row.parts[1:] or len(cells) != len(self.header.names):
            message = "it is not clear which column each part of this row is in"
            raise self.source.error(row.offset, message)
        return dict(zip(self.header.names, cells, strict=True))

    def cut(self, lines: list[str], *, at_left: bool) -> Record:
        """Cut one row at one edge of the headings. Return nothing unless each set lines up."""
        _, names, spans = self.header
        edges = [start for start, _ in spans[1:]] if at_left else [stop for _, stop in spans[:-1]]
        lines, record = list(map(by_columns, lines)), {}
        end = max(map(len, lines)) + 1
        for name, span, bounds in zip(names, spans, pairwise([0, *edges, end]), strict=True):
            parts = [line[slice(*bounds)] for line in lines]
            flush = span[0] if at_left else span[1] - 1
            is_flush = lines[0][flush : flush + 1].strip() or not parts[0].strip()
            if name in SIDE_WORDS and (not is_flush or _splits_a_word(lines, bounds)):
                return {}
            if name in SIDE_WORDS and _runs_on(lines[0], bounds[1] if at_left else bounds[0]):
                return {}
            record[name] = " ".join(parts).strip()
        if names[0] == "pos":
            record["pos"] = lines[0].split()[0]
        return record if not self.key or KEY.fullmatch(record[self.key]) else {}


def _splits_a_word(lines: list[str], cuts: tuple[int, int]) -> bool:
    return any(re.fullmatch(r"\S\S", line[at - 1 : at + 1]) for line in lines for at in cuts)


def _runs_on(line: str, cut: int) -> bool:
    """Tell whether a cut is at a single space between numbers, where a long set may go on."""
    near = re.compile("[0-9][,;]? [0-9tT]").finditer(line, max(0, cut - 3), cut + 2)
    return any(each.start() < cut < each.end() for each in near)
