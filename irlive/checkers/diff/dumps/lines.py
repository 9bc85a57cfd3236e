"""Tells what a line outside a table is: a name, labelled sets, a map, an entry or noise."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import takewhile

from irlive.base.source import Source
from irlive.checkers.diff.dumps.dump import IN, OUT, Dump, DumpItem, Heading, LiveSet
from irlive.checkers.diff.dumps.entries import Entry, is_of_a_temp, read_family
from irlive.checkers.diff.dumps.stanzas import StanzaReader, labelled_sets, parts_of
from irlive.checkers.diff.dumps.terms import KEYWORDS, LineKey, Term, keyed, shape, terms_of
from irlive.ir.packed import MAIN, Unit
from irlive.ir.variable_names import read_variables

_OF_ANOTHER = re.compile(r"(?i)calls?|called|callees?|labels?|targets?")
_ABOUT_THE_LAST = re.compile(r"(?i)start|begin|from|first|end|to|last|reg|loc|spill|stack|slot")
_MAP_WITHOUT_BRACES = re.compile(r"(?:[nt][=>][^,;]+[,;])+[nt][=>][^,;]+[,;]?")
_SLOT_HEADING = re.compile(r"(?i)^(?!.*(?:cost|weight|count|size)).*(?:spill|slot|stack)")
_GLUED_KEY = re.compile(r"(?i)(.+?)_(te?mp_?)?([0-9]{1,18})")


class LineReader:
    def __init__(self, source: Source, unit: Unit, dump: Dump) -> None:
        self.heading = Heading()
        self.read_set = lru_cache(maxsize=1024)(partial(read_variables, kanga=unit.is_kanga))
        self._source, self._unit, self._dump = source, unit, dump
        self._stanzas = StanzaReader(source, dump, self._set_of)
        self._families: dict[Hashable, list[Entry]] = defaultdict(list)
        self._list_side: str | None = None  # under a heading such as `IN sets:`
        self._temp: Entry | None = None  # the last temp's entry, which later lines may add to
        self._is_in_kanga = False
        self._is_about_slots = False  # whether the last heading spoke of spilling

    def read(self, start: int, end: int) -> None:
        terms = terms_of(self._source.text, start, end)
        if terms and not self._stanzas.goes_on(terms, indent := terms[0].start - start):
            for part in parts_of(terms):
                self._line(self._without_name(part), indent)

    def finish(self) -> None:
        """Read the entries. If some sets have labels, then the ones without are not live sets."""
        self._stanzas.finish()
        items = self._dump.items
        has_labels = any(IN in each.sets or OUT in each.sets for each in items)
        for entries in self._families.values():
            family = read_family(entries, self._source, self._set_of)
            items += [item for item in family if entries[0].side or not (has_labels and item.sets)]
        if any(item.number is not None and item.sets for item in items):
            items[:] = [item for item in items if item.number is not None]
        items.sort(key=lambda item: item.offset)

    def _set_of(self, terms: Sequence[Term]) -> LiveSet:
        return self.read_set(self._source.text[terms[0].start : terms[-1].end] if terms else "")

    def _name_in(self, term: Term) -> str | None:
        procedures = self._unit.procedures
        name = MAIN if term.text.upper() == MAIN and term.text not in procedures else term.text
        return name if term.kind == "word" and name in procedures else None

    def _without_name(self, terms: Sequence[Term]) -> Sequence[Term]:
        """Take a procedure's name out of a line, and make it the current heading.

        A name that is a statement's operand does not count. If the dump also has Kanga, its END
        ends the procedure.
        """
        for at, term in enumerate(terms):
            if term.kind != "word":
                continue
            if term.text == "END" and self._is_in_kanga:
                self.heading, self._is_in_kanga = self.heading._replace(name=None), False
            if term.text in KEYWORDS or _OF_ANOTHER.fullmatch(term.text):
                break
            if name := self._name_in(term):
                rest = terms[at + 1 :]
                self.heading, self._temp = self.heading._replace(name=name, offset=term.start), None
                self._is_in_kanga = shape(rest).startswith("ggg") and not labelled_sets(terms)
                self._stanzas.forget_numbers()
                if any(each.kind != "mark" and shape(each.inner) != "n" for each in rest):
                    return [*terms[:at], *rest] if labelled_sets(terms) else rest
                if labelled_sets(terms):
                    return terms[:at]
                if not self._is_in_kanga:
                    self._dump.names.append(self.heading)
                return []
        return terms

    def _line(self, terms: Sequence[Term], indent: int) -> None:
        if sets := labelled_sets(terms):
            self._stanzas.note_number(terms[: sets[0].at])
            self._list_side = self._temp = None
            for each in sets:
                if each.value and "=" in shape(each.value[0].inner):
                    self._map(each.value[0].inner, each.side)
                else:
                    self._stanzas.add(each, self.heading, terms[each.at].start, indent)
            return
        heading = " ".join(term.text for term in takewhile(_is_no_data, terms))
        if re.search("[A-Za-z]", heading):
            self._is_about_slots = bool(_SLOT_HEADING.search(heading))
        maps = [term.inner for term in terms if re.match(r"[^,]*[=:]", shape(term.inner))]
        if maps or keyed(terms):
            self._list_side = self._stanzas.take_back_heading() or self._list_side
        self._stanzas.note_number(terms)
        if maps or _MAP_WITHOUT_BRACES.fullmatch(shape(terms)):
            for entries in maps or [terms]:
                self._map(entries, self._list_side)
        elif self._temp and _is_about_the_last_temp(terms):
            self._temp.value.extend(terms)
        elif shape(terms) in ("g", "gg") and not re.fullmatch(r"\[\]n\{\}.*", _brackets(terms)):
            self._entry(LineKey("", -1, terms), terms, self._list_side, self.heading)
        elif key := keyed(_without_list_number(terms)):
            self._entry(key, terms, self._list_side, self.heading)

    def _map(self, terms: Sequence[Term], side: str | None) -> None:
        """Read a map as Java prints one. A key may include its procedure's name, or be that."""
        for found in re.finditer("[^,;]+", shape(terms)):
            entry = list(terms[found.start() : found.end()])
            if glued := _GLUED_KEY.fullmatch(entry[0].text):
                number = replace(entry[0], kind="temp" if glued[2] else "number", text=glued[3])
                entry[:1] = replace(entry[0], text=glued[1]), number
            name = self._name_in(entry[0])
            heading = self.heading._replace(name=name or self.heading.name)
            if name and "=" in shape(entry[-1].inner):
                self.heading = heading
                self._map(entry[-1].inner, side)
            elif key := keyed(entry[1:] if name else entry):
                self._entry(key, entry, side, heading, batch=terms[0].start + 1)

    def _entry(
        self,
        key: LineKey,
        terms: Sequence[Term],
        side: str | None,
        heading: Heading,
        batch: int = 0,
    ) -> None:
        """File an entry with its *family*: those that have the same words around the key."""
        number = None if key.number < 0 else key.number
        item = DumpItem(terms[0].start, heading, number, batch=batch)
        entry = Entry(item, key.words, list(key.rest), side)
        if self._is_about_slots and re.fullmatch("[=:>]n", shape(key.rest)):
            entry.value.insert(1, replace(key.rest[0], kind="word", text="slot"))
        is_temp, following = is_of_a_temp(key.words), key.rest[:1]
        lead = ""
        if shape(following) != "n":
            lead = "".join(term.text for term in following if is_temp or term.kind == "mark")
        self._families[key.words, lead, item.number is None, side, batch].append(entry)
        self._temp = entry if is_temp else None


def _is_no_data(term: Term) -> bool:
    return term.kind in ("word", "mark")


def _is_about_the_last_temp(terms: Sequence[Term]) -> bool:
    return bool(terms and _ABOUT_THE_LAST.match(terms[0].text)) and "t" not in shape(terms)


def _without_list_number(terms: Sequence[Term]) -> Sequence[Term]:
    """Drop the 4 of `4. Interval TEMP 7`, but not that of `4. PRINT TEMP 7`."""
    lead = re.match(r"n\.w+:?(?=t)", shape(terms))
    if lead and KEYWORDS.isdisjoint(term.text for term in terms):
        return terms[lead.end() :]
    return terms


def _brackets(terms: Sequence[Term]) -> str:
    return "".join(term.text + shape(term.inner) for term in terms)
