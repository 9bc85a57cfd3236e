"""Finding labelled sets, intervals and locations in whatever a pass printed. The rest is noise."""

import re
from collections import defaultdict
from functools import lru_cache, partial
from typing import NamedTuple

from irlive.comparison.dump import IN, LIVE, OUT, SIDE_WORDS, Dump, Row, Variables, side_named
from irlive.comparison.headings import STATEMENT, procedure_in
from irlive.ir import Unit
from irlive.source import Source
from irlive.syntax.variables import read_variables

_N = "[0-9]{1,18}"
_SIDE = rf"(?<![\w$])(?:{'|'.join(SIDE_WORDS.values())})"
_BRACKETED = r"\[(?:[^\[\]{}:=]|\[[0-9]+\])*\]|\{[^{}:=]*\}|\([^():=]*\)"
_ITEM = rf"(?:(?:TEMP|SPILLEDARG)[ _]*|\$?[astv])?{_N}\b|-|\u2205|set\(\)|empty|none|null"
_BARE = rf"(?:(?:{_ITEM})[ \t,]*)*(?=[;|]|$|{_SIDE}|succ|pred)"
_INDEX = rf"[\[(][A-Za-z]{{0,2}}(?P<index>{_N})[\])][ \t]*(?=[:=])"
_SET = re.compile(
    rf"""(?im)(?P<side>{_SIDE})["']?[ \t]*(?:{_INDEX})?(?:"""
    rf"(?:[:=>-]+\s*)?(?P<bracketed>{_BRACKETED})|"
    rf"[:=>-]+[ \t]*(?P<bare>{_BARE})|"
    r"[:=](?P<other>.*))"
)
_UNLABELLED = re.compile(
    rf"(?i)\s*(?:(?:line|node|pos|block|stmt|instr\w*) *|[Bn])?({_N})(?:"
    rf"[ \t:=>.-]*({_BRACKETED})[ \t,|>-]*({_BRACKETED})?|"
    rf"\s*:[ \t]*((?:(?:{_ITEM})[ ,]*)*))\s*"
)
_LINE = re.compile(".+")
_NUMBERED = re.compile(rf"([^0-9]*)({_N})")
_ELSEWHERE = re.compile(r"(?i)succ|pred|next|prev|jump|target|temp|arg|size|count|iter|round|pass")

_TEMP = re.compile(
    rf"(?i)\s*[-*{{]?\s*(?:(te?mp|var(?:iable)?|t|id|name)[\s_:=#]*(?:TEMP\s*)?)?({_N})\b"
)
_NAMED_TEMP = re.compile(rf"(?i)\bte?mp[\s_:=#]*(?:TEMP\s*)?({_N})\b")
_SPAN = re.compile(rf"([\[(]?)\s*\b({_N})\s*(?:,|->|-+|\.\.+|to|~)\s*({_N})\b\s*([\])]?)")
_THREE_NUMBERS = re.compile(rf"(?i)^\s*(?:te?mp ?)?({_N})[ \t]+({_N})[ \t]+({_N})\s*$")
_END_POINT = re.compile(
    rf"(?i)\b(?:(start|begin|from|first)|end|to|last)(?:[ _]?(?:point|line))?\W*({_N})"
)
_LOCATION = r"\$?\b([astv][0-9])\b|\b(?:spill\w*|stack|slot|mem\w*)[ a-z_:=#\[(]*([0-9]+)"
_PLACED = re.compile(rf"(?i)\b(?:te?mp[\s_]*|t)?({_N})\s*(?:->|=>|[:=])\s*(?:{_LOCATION})")


class _Record(NamedTuple):
    offset: int
    procedure: str | None
    numbers: dict[str, int]  # from the lines before it, by the words before each number
    sets: dict[str, Variables]


def read_free_text(source: Source, unit: Unit) -> Dump:
    return _Scanner(source, unit).dump


class _Scanner:
    def __init__(self, source: Source, unit: Unit) -> None:
        self.dump = Dump("a line a row")
        self._source = source
        self._unit = unit
        self._read_set = lru_cache(maxsize=1024)(partial(read_variables, kanga=unit.is_kanga))
        self._procedure: str | None = None
        self._records: list[_Record] = []
        self._is_open = False
        self._numbers: dict[str, int] = {}
        self._temp: int | None = None  # the last one that a line was about
        self._start: int | None = None
        end = 0
        for found in _SET.finditer(source.text):
            if found["other"] is None or re.search("[0-9]", found["other"]):
                self._between(end, found.start())
                self._labelled(found)
                end = found.end()
        self._between(end, len(source.text))
        self._number_rows()

    def _labelled(self, found: re.Match[str]) -> None:
        side = side_named(found["side"]) or ""
        if found["index"]:
            self._numbers, self._is_open = {"": int(found["index"])}, False
        try:
            variables = self._read_set(found["bracketed"] or found["bare"] or found["other"] or "")
        except ValueError as error:
            if side in (IN, OUT):
                raise self._source.error(found.start(), f"in this {side} set: {error}") from None
            return
        self._add(found.start(), side, variables)

    def _add(self, offset: int, side: str, variables: Variables) -> None:
        last = self._records[-1] if self._is_open else None
        if not last or side in last.sets or not last.numbers.keys().isdisjoint(self._numbers):
            self._records.append(last := _Record(offset, self._procedure, self._numbers, {}))
        elif self._source.text.find("\n", last.offset, offset) >= 0:
            self.dump.form = "stanzas"
        last.sets[side] = variables
        self._numbers, self._is_open = {}, True

    def _between(self, start: int, end: int) -> None:
        text = self._source.text
        for line in _LINE.finditer(text, start, end):
            around = text[line.start() - 1 : line.start()] + text[line.end() : line.end() + 1]
            self._line(line[0], line.start(), is_whole=not around.strip("\n"))

    def _line(self, line: str, offset: int, is_whole: bool) -> None:
        if name := procedure_in(line, self._unit):
            self._is_open &= name == self._procedure and not is_whole
            self._procedure, self._temp, self._numbers = name, None, {}
            line = re.sub(r"^(?:\s*\[[\s0-9]*\])+", "", line.partition(name)[2]).lstrip(" \t:,.\"'")
        if is_whole and not STATEMENT.search(line):
            if not self._unit.is_kanga and self._about_a_temp(line):
                return
            if (row := _UNLABELLED.fullmatch(line)) and self._unlabelled(offset, row):
                return
        numbered = _NUMBERED.match(line)
        if numbered and not _ELSEWHERE.search(numbered[1]) and not STATEMENT.search(numbered[1]):
            self._numbers[re.sub(r"\W", "", numbered[1])] = int(numbered[2])

    def _unlabelled(self, offset: int, row: re.Match[str]) -> bool:
        if row[4] == "":  # an empty set, or a stanza's heading
            self._records.append(
                _Record(offset, self._procedure, {"": int(row[1])}, {"": frozenset()})
            )
            self._is_open = False
            return False
        try:
            sets = [self._read_set(text) for text in row.groups()[1:] if text]
        except ValueError:
            return False
        sides = dict(zip([IN, OUT] if sets[1:] else [LIVE], sets, strict=True))
        self._records.append(_Record(offset, self._procedure, {"": int(row[1])}, sides))
        self._is_open = False
        return True

    def _about_a_temp(self, line: str) -> bool:
        """An interval, a location, or a part of one."""
        if len(placed := _PLACED.findall(line)) > 1:
            for temp, register, slot in placed:
                self._place(int(temp), register, slot)
            return True
        line = _THREE_NUMBERS.sub(r"\1 (\2,\3)", line)
        subject = _NAMED_TEMP.search(line) or _TEMP.match(line)
        rest, is_named = line, False
        if subject:
            rest, is_named = line[subject.end() :], subject.re is _NAMED_TEMP or bool(subject[1])
        ends = _END_POINT.findall(rest)
        location = re.search(_LOCATION, rest, re.I)
        spans = [
            each
            for each in _SPAN.findall(rest)
            if is_named or each[0] == "(" or not ("," in rest or each[0])
        ]
        if subject and (is_named or ends or spans or location):
            self._temp, self._start = int(subject.groups()[-1]), None
        elif not (ends or (location and re.match(r"(?i)\W*(?:reg|loc|spill|stack|slot)", line))):
            return False
        if self._temp is None:
            return False
        if location:
            self._place(self._temp, *location.groups(""))
        for is_start, number in ends if len(ends) > 1 or not (subject and spans) else ():
            if is_start:
                self._start = int(number)
            elif self._start is not None:
                spans = [("", self._start, number, "")]
        if spans and (subject or ends):
            self.dump.section(self._procedure).spans[self._temp] = [
                (int(start), max(int(start), int(end) - (opening + closing == "[)")))
                for opening, start, end, closing in spans
            ]
        return True

    def _place(self, temp: int, register: str, slot: str) -> None:
        self.dump.section(self._procedure).locations[temp] = register.lower() or f"slot {slot}"

    def _number_rows(self) -> None:
        """A row's number is on the kind of line that nearly every row has, and that varies most."""
        records = self._records
        if any(LIVE in record.sets for record in records) and not any(
            IN in each.sets for each in records
        ):
            numbered = {
                (each.procedure, each.numbers.get("")) for each in records if LIVE in each.sets
            }
            records = [
                each._replace(sets={LIVE: frozenset()})
                if "" in each.sets and (each.procedure, each.numbers[""]) not in numbered
                else each
                for each in records
            ]
        records = [record for record in records if "" not in record.sets]
        values = defaultdict(list)
        for record in records:
            for words, number in record.numbers.items():
                values[words].append((record.procedure, number))
        common = [words for words in values if len(values[words]) > len(records) * 0.6]
        key = max(common, key=lambda words: len(set(values[words])), default=None)
        self.dump.says = "line" if key and "line" in key.lower() else None
        for offset, procedure, numbers, sets in records:
            if key is None or key in numbers:
                row = Row(offset, None if key is None else numbers[key], sets)
                self.dump.section(procedure).rows.append(row)
            elif any(sets.values()) and not sets.keys().isdisjoint((IN, OUT)):
                raise self._source.error(offset, "this row has no number, though the others do")
