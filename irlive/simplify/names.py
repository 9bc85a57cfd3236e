"""Renaming the procedures and labels that the courses' tools would refuse."""

import re
from collections.abc import Sequence

from irlive.courses.languages import FOREIGN_LETTER, reserved_words
from irlive.ir import JUMPS, MAIN, Procedure


class _Names:
    def __init__(self, written: set[str], kanga: bool) -> None:
        self._written = written
        self._kanga = kanga
        self._taken = reserved_words(kanga)
        self._suffixes: dict[str, int] = {}

    def claim(self, wanted: str) -> str:
        # Kanga is for the jars alone, which misread all but ASCII in many locales.
        refused = r"[^\x00-\x7f]" if self._kanga else FOREIGN_LETTER
        name, stem = wanted, wanted if wanted.isascii() else re.sub(refused, "_", wanted)
        if name in self._taken or stem != wanted:
            while name in self._taken or name in self._written:
                self._suffixes[stem] = self._suffixes.get(stem, 0) + 1
                name = f"{stem}_{self._suffixes[stem]}"
        if self._kanga:  # its labels are global
            self._taken.add(name)
        return name


def with_usable_names(procedures: Sequence[Procedure], *, kanga: bool) -> list[Procedure]:
    called = [procedure.name for procedure in procedures]
    for procedure in procedures:
        called += procedure.procedure_mentions().values()
    names = _Names(set(called).union(*(procedure.labels for procedure in procedures)), kanga)
    new_names = {name: names.claim(name) for name in dict.fromkeys(called) if name != MAIN}
    renamed = []
    for procedure in procedures:
        new_labels = {label: names.claim(label) for label in procedure.labels}
        copy = procedure.shallow_copy()
        copy.name = new_names.get(procedure.name, MAIN)
        copy.labels = {new_labels[label]: pos for label, pos in procedure.labels.items()}
        copy.literals = [
            (new_labels if op in JUMPS else new_names)[name] if isinstance(name, str) else name
            for op, name in zip(procedure.ops, procedure.literals, strict=True)
        ]
        renamed.append(copy)
    return renamed
