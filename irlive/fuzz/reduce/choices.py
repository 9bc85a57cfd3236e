"""Undoes each free choice that a failure does not need, and finds out which ones it does need.

The plain choices are the procedures P1_run and so on, the labels L0 and so on, temps in their order
of appearance, and irlive's own layout.
"""

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from irlive.fuzz.restyling import (
    FIRST_LOCAL,
    ProcedureText,
    TextStyle,
    laid_out,
    layout_of,
    number_of,
    plain_text,
    procedure_texts,
)

_MOST_TRIED_SINGLY = 4  # names; each costs a run of the user's pass


class _Program(NamedTuple):
    procedures: list[ProcedureText]
    layout: frozenset[TextStyle]

    def text(self) -> str:
        return laid_out(plain_text(self.procedures), self.layout)


class Change(NamedTuple):
    words: str  # they complete "the program passes once ..."
    apply: Callable[[_Program], _Program]


class PlainChoices:
    """`still_fails` runs the pass on a text. `needed` gets each change that made the failure go."""

    def __init__(self, text: str, language: str | None, still_fails: Callable[[str], bool]) -> None:
        self.needed: list[tuple[str, str]] = []  # the change in words, and the changed text
        self._program = _Program(procedure_texts(text), frozenset(layout_of(text)))
        self._text, self._language, self._still_fails = text, language, still_fails
        self._missed: set[str] = set()

    def undo(self) -> None:
        """Most failures need no choice, which one run shows."""
        kept = {TextStyle.LABELS_APART} if self._language == "microIR" else set()  # as in its files
        layout = [_without(each) for each in TextStyle if each in self._program.layout - kept]
        kinds = layout, self._of_procedures(), self._of_labels()
        numberings = self._numberings()
        if self._try(*(change for kind in kinds for change in kind), numberings[0]):
            return
        for changes in kinds:
            if not self._try(*changes):
                self._try_singly(changes)
        if not any(map(self._try, numberings)):
            self._try(_numbered(FIRST_LOCAL, keeps_order=True))
            self._note(numberings[-1])

    def _try(self, *changes: Change) -> bool:
        program = self._changed(*changes)
        if (text := program.text()) in self._missed:
            return False
        if text == self._text or self._still_fails(text):
            self._program, self._text = program, text
            return True
        self._missed.add(text)
        return False

    def _try_singly(self, changes: list[Change]) -> None:
        if len(changes) <= _MOST_TRIED_SINGLY:
            for change in [change for change in changes if not self._try(change)]:
                self._note(change)
        else:
            self._note(*changes)

    def _changed(self, *changes: Change) -> _Program:
        program = self._program
        for change in changes:
            program = change.apply(program)
        return program

    def _note(self, *changes: Change) -> None:
        words = changes[0].words + (", along with the others" if changes[1:] else "")
        self.needed.append((words, self._changed(*changes).text()))

    def _of_procedures(self) -> list[Change]:
        names = [each.name for each in self._program.procedures[1:]]
        return list(self._renamings(names, "P{}_run", 1))

    def _of_labels(self) -> list[Change]:
        labels = [label for each in self._program.procedures for label in each.labels]
        return list(self._renamings(list(dict.fromkeys(labels)), "L{}", 0))

    def _renamings(self, names: list[str], form: str, first: int) -> Iterator[Change]:
        """A name that is among the first few plain ones is left alone."""
        plain = [form.format(number) for number in range(first, first + len(names))]
        taken = {token for each in self._program.procedures for token in each.tokens}
        free = (name for name in map(form.format, count(first)) if name not in taken)
        return (_renamed(name, next(free)) for name in names if name not in plain)

    def _numberings(self) -> list[Change]:
        """Some passes take the temps below 20 for parameters, as Piglet's front ends do."""
        from_20 = _numbered(FIRST_LOCAL)
        return [from_20] if self._language in ("piglet", "miniIR") else [_numbered(0), from_20]


def _without(change: TextStyle) -> Change:
    return Change(
        f"it is written without {change.value.words}",
        lambda program: program._replace(layout=program.layout - {change}),
    )


def _renamed(old: str, new: str) -> Change:
    def apply(program: _Program) -> _Program:
        return program._replace(
            procedures=[each.renamed({old: new}) for each in program.procedures]
        )

    return Change(f"`{old}` is renamed", apply)


def _numbered(first: int, *, keeps_order: bool = False) -> Change:
    def renumbered(procedure: ProcedureText) -> ProcedureText:
        temps = sorted(procedure.locals(), key=number_of) if keeps_order else procedure.locals()
        return procedure.renumbered(temps, count(max(first, procedure.params)))

    return Change(
        f"its temps are numbered from {first}, in their order of appearance",
        lambda program: program._replace(procedures=list(map(renumbered, program.procedures))),
    )
