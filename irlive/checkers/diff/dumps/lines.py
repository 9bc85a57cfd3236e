"""Reads a line that is not in a table. It is one of these, or else it is noise:

    ==== square ====                A procedure's name, which may also stand in the other lines.
    Node 3: in=[1, 2] out=[2]       Labelled sets, which go to stanzas.py.
    3: [1, 2]   or   TEMP 5 -> t0   An entry, which goes to entries.py.
    Start: 2                        More about the temp of the last entry.
    {3=[1, 2], 4=[2]}               A map of entries.

A line's *shape* has n for each number, t for a temp, w for a word and g for a group in brackets.
A mark stands for itself, so `3: [1, 2]` has the shape `n:g`.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import takewhile

from irlive.base.source import Source
from irlive.checkers.diff.dumps.dump import IN, OUT, Dump, DumpItem, Heading, LiveSet
from irlive.checkers.diff.dumps.entries import (
    Entry,
    is_about_the_last_temp,
    is_of_a_temp,
    read_family,
)
from irlive.checkers.diff.dumps.stanzas import StanzaReader, labelled_sets, parts_of
from irlive.checkers.diff.dumps.terms import KEYWORDS, LineKey, Term, keyed, shape, terms_of
from irlive.ir.packed import MAIN, Unit

# These match shapes.
_KANGA_FRAME = re.compile("ggg")  # `[2] [0] [4]`, after a procedure's name
_INSIDE_OF_A_MAP = re.compile("[^,]*[=:]")  # `3=[1], 4=[]`
_MAP_WITHOUT_BRACES = re.compile("(?:[nt][=>][^,;]+[,;])+[nt][=>][^,;]+[,;]?")  # `1=s0, 2=t1`
_ONLY_SETS = re.compile("gg?")  # `[1, 2] [2]`, which is a row with no number
_ONLY_A_NUMBER = re.compile("[=:>]n")  # the `=2` of `TEMP 5=2`
_LIST_NUMBER = re.compile(r"n\.w+:?(?=t)")  # the `4. Interval` of `4. Interval TEMP 7`
# After one of these words, a procedure's name is no heading, as in `calls square`.
_OF_ANOTHER = {"call", "called", "callee", "label", "target"}
# A heading with one of the first words announces slots, unless it has one of the second.
_SLOT_WORDS = {"spill", "spilled", "spilledarg", "slot", "stack"}
_MEASURES = {"cost", "weight", "count", "size"}
_WORD_OF_A_NAME = re.compile("[A-Z]?[a-z]+|[A-Z]+")  # `spillSlots` has two
_GLUED_KEY = re.compile("(?i)(?P<name>.+?)_(?P<temp>te?mp_?)?(?P<digits>[0-9]{1,18})")  # `f_TEMP_1`


class LineReader:
    def __init__(
        self, source: Source, unit: Unit, dump: Dump, read_set: Callable[[str], LiveSet]
    ) -> None:
        self._source, self._unit, self._dump, self._read_set = source, unit, dump, read_set
        self._stanzas = StanzaReader(source, dump, self._set_of)
        self._families: dict[Hashable, list[Entry]] = defaultdict(list)
        # What earlier lines have said about the lines to come.
        self.heading = Heading()
        self._is_in_kanga = False  # whether the heading is a Kanga header, which END closes
        self._list_side: str | None = None  # under a heading such as `IN sets:`
        self._is_about_slots = False  # under a heading such as `Spill slots:`
        self._temp: Entry | None = None  # the last entry, if it was about a temp

    def read(self, start: int, end: int) -> None:
        if (line := self._source.text[start:end].strip()) in self._unit.procedures:
            self._dump.names.append(self._enter(line, start))
        elif terms := terms_of(self._source.text, start, end):
            indent = terms[0].start - start
            if not self._stanzas.goes_on(terms, indent):
                for part in parts_of(terms):
                    self._read_part(self._without_name(part), indent)

    def finish(self) -> None:
        """Read the entries. If some sets have labels or numbers, those without are left unread."""
        self._stanzas.finish()
        items = self._dump.items
        has_labels = any(IN in each.sets or OUT in each.sets for each in items)
        for entries in self._families.values():
            family = read_family(entries, self._source, self._set_of)
            items += [item for item in family if entries[0].side or not (has_labels and item.sets)]
        if any(item.number is not None and item.sets for item in items):
            items[:] = [item for item in items if item.number is not None or item.own_cells]
        items.sort(key=lambda item: item.offset)

    def _set_of(self, terms: Sequence[Term]) -> LiveSet:
        return self._read_set(self._source.text[terms[0].start : terms[-1].end] if terms else "")

    def _name_in(self, term: Term) -> str | None:
        procedures = self._unit.procedures
        name = MAIN if term.text.upper() == MAIN and term.text not in procedures else term.text
        return name if term.kind == "word" and name in procedures else None

    def _enter(self, name: str | None, offset: int) -> Heading:
        self.heading = self.heading._replace(name=name, offset=offset)
        self._temp, self._is_in_kanga = None, False
        self._stanzas.forget_numbers()
        return self.heading

    def _without_name(self, terms: Sequence[Term]) -> Sequence[Term]:
        """Take a procedure's name out of a line, unless it is an operand, and enter that one."""
        for at, term in enumerate(terms):
            if term.text == "END" and self._is_in_kanga:
                self._enter(None, term.start)
            if term.text in KEYWORDS or term.text.lower().removesuffix("s") in _OF_ANOTHER:
                break
            if name := self._name_in(term):
                self._enter(name, term.start)
                return self._around_name(terms[:at], terms[at + 1 :], terms)
        return terms

    def _around_name(
        self, before: Sequence[Term], after: Sequence[Term], whole: Sequence[Term]
    ) -> Sequence[Term]:
        """Return what is left to read. Marks and a `[2]` after a name only decorate it."""
        has_data = any(term.kind != "mark" and shape(term.inner) != "n" for term in after)
        after = after if has_data or _KANGA_FRAME.match(shape(after)) else []
        if labelled_sets(whole):
            return [*before, *after] if has_data else before
        self._is_in_kanga = bool(_KANGA_FRAME.match(shape(after)))
        if not after:
            self._dump.names.append(self.heading)
        return after if has_data else []

    def _read_part(self, terms: Sequence[Term], indent: int) -> None:
        if all(term.kind == "mark" for term in terms):
            return
        if not (sets := labelled_sets(terms)):
            self._read_entries(terms)
            return
        self._stanzas.note_number(terms[: sets[0].at])
        self._list_side = self._temp = None
        for each in sets:
            if each.value and "=" in shape(each.value[0].inner):  # as in `In: {0=[], 1=[4]}`
                self._read_map(each.value[0].inner, each.side)
            else:
                self._stanzas.add(each, self.heading, terms[each.at].start, indent)

    def _read_entries(self, terms: Sequence[Term]) -> None:
        opening = takewhile(lambda term: term.kind in ("word", "mark"), terms)
        if found := _WORD_OF_A_NAME.findall(" ".join(term.text for term in opening)):
            words = {word.lower().removesuffix("s") for word in found}
            self._is_about_slots = bool(words & _SLOT_WORDS) and not words & _MEASURES
        maps = [term.inner for term in terms if _INSIDE_OF_A_MAP.match(shape(term.inner))]
        if maps or keyed(terms):
            self._list_side = self._stanzas.take_back_heading() or self._list_side
        self._stanzas.note_number(() if self._list_side else terms)
        if maps or _MAP_WITHOUT_BRACES.fullmatch(shape(terms)):
            for entries in maps or [terms]:
                self._read_map(entries, self._list_side)
        elif self._temp and is_about_the_last_temp(terms):
            self._temp.value.extend(terms)
        elif key := _key_of(terms):
            self._file(key, DumpItem(terms[0].start, self.heading, key.number), self._list_side)

    def _read_map(self, terms: Sequence[Term], side: str | None) -> None:
        """Read a map as Java prints one. A key may include its procedure's name, or be that."""
        for found in re.finditer("[^,;]+", shape(terms)):
            entry = _with_key_apart(terms[found.start() : found.end()])
            name = self._name_in(entry[0])
            heading = self.heading._replace(name=name or self.heading.name)
            if name and "=" in shape(entry[-1].inner):
                self.heading = heading
                self._read_map(entry[-1].inner, side)
            elif key := keyed(entry[1:] if name else entry):
                item = DumpItem(entry[0].start, heading, key.number, batch=terms[0].start + 1)
                self._file(key, item, side)

    def _file(self, key: LineKey, item: DumpItem, side: str | None) -> None:
        """File an entry with its *family*: those that have the same words around the key."""
        entry, is_temp = Entry(item, key.words, list(key.rest), side), is_of_a_temp(key.words)
        if self._is_about_slots and _ONLY_A_NUMBER.fullmatch(shape(key.rest)):
            entry.value.insert(1, replace(key.rest[0], kind="word", text="slot"))
        telling = [term for term in key.rest[:1] if is_temp or term.kind == "mark"]
        after_key = "".join(term.text for term in telling if term.kind != "number")
        self._families[key.words, after_key, item.number is None, side, item.batch].append(entry)
        self._temp = entry if is_temp else None


def _key_of(terms: Sequence[Term]) -> LineKey | None:
    """Find the key of a line's entry. In `[3] {1, 2}` that is the 3, but `[3] [1, 2]` has none."""
    if _ONLY_SETS.fullmatch(shape(terms)):
        is_indexed = [term.text for term in terms] == ["[]", "{}"] and shape(terms[0].inner) == "n"
        return keyed(terms) if is_indexed else LineKey("", None, terms)
    list_number = _LIST_NUMBER.match(shape(terms))
    is_statement = any(term.text in KEYWORDS for term in terms)  # as `4. PRINT TEMP 7` is
    return keyed(terms[list_number.end() :] if list_number and not is_statement else terms)


def _with_key_apart(entry: Sequence[Term]) -> Sequence[Term]:
    if not (glued := _GLUED_KEY.fullmatch(entry[0].text)):
        return entry
    number = replace(entry[0], kind="temp" if glued["temp"] else "number", text=glued["digits"])
    return [replace(entry[0], text=glued["name"]), number, *entry[1:]]
