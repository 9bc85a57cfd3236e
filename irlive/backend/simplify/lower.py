"""Makes a program fit for the courses' tools: plain Spiglet, with names that they accept."""

import re
from collections.abc import Sequence
from copy import copy as shallow_copy

from irlive.backend.courses.languages import FOREIGN_LETTER, PIGLET_TEMPS, reserved_words
from irlive.base import limits
from irlive.base.errors import IRError
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import JUMPS
from irlive.ir.reading.lowering import plain_spiglet


def lower_unit(unit: Unit) -> tuple[Unit, list[IRError]]:
    """Return the Spiglet, and any warnings about it."""
    procedures = with_usable_names(list(plain_spiglet(unit).procedures.values()), kanga=False)
    warnings = []
    for procedure in procedures:
        highest = procedure.first_unused_temp() - 1
        if len(str(highest)) > limits.NUMBER_DIGITS:
            message = (
                f"lowering needs a temp of over {limits.NUMBER_DIGITS} digits in this procedure"
            )
            hint = "number your temps lower, as new ones go above them"
            raise unit.source.error(procedure.offset, message, hint)
        if highest >= PIGLET_TEMPS:
            message = (
                f"lowered, this procedure uses TEMP {highest}; the courses' Piglet interpreters "
                f"have room for temps below {PIGLET_TEMPS:,} only"
            )
            hint = "number your temps lower, as new ones go above them; `allocate` has no limit"
            warnings.append(unit.source.error(procedure.offset, message, hint))
    return Unit(unit.source, "spiglet", procedures), warnings


class _Names:
    def __init__(self, written: set[str], kanga: bool) -> None:
        self._written = written
        self._kanga = kanga
        self._taken = reserved_words(kanga)
        self._suffixes: dict[str, int] = {}

    def claim(self, wanted: str) -> str:
        """Return the wanted name if it is usable and free, or else a similar one that is."""
        # Only the courses' tools read Kanga, and in many locales they misread all but ASCII.
        refused = r"[^\x00-\x7f]" if self._kanga else FOREIGN_LETTER
        name, stem = wanted, wanted if wanted.isascii() else re.sub(refused, "_", wanted)
        if name in self._taken or stem != wanted:
            while name in self._taken or name in self._written:
                self._suffixes[stem] = self._suffixes.get(stem, 0) + 1
                name = f"{stem}_{self._suffixes[stem]}"
        if self._kanga:  # its labels are global
            self._taken.add(name)
        return name


def with_usable_names(
    procedures: Sequence[PackedProcedure], *, kanga: bool
) -> list[PackedProcedure]:
    called = [procedure.name for procedure in procedures]
    for procedure in procedures:
        called += procedure.procedure_mentions().values()
    names = _Names(set(called).union(*(procedure.labels for procedure in procedures)), kanga)
    new_names = {name: names.claim(name) for name in dict.fromkeys(called) if name != MAIN}
    renamed = []
    for procedure in procedures:
        new_labels = {label: names.claim(label) for label in procedure.labels}
        copy = shallow_copy(procedure)
        copy.name = new_names.get(procedure.name, MAIN)
        copy.labels = {new_labels[label]: pos for label, pos in procedure.labels.items()}
        copy.literals = [
            (new_labels if op in JUMPS else new_names)[name] if isinstance(name, str) else name
            for op, name in zip(procedure.ops, procedure.literals, strict=True)
        ]
        renamed.append(copy)
    return renamed
