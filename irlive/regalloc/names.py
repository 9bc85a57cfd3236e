"""Names that Kanga can use: its labels are global, and its tools reserve more words."""

import re
from collections.abc import Sequence
from typing import Final

from irlive.ir import JUMPS, MAIN, Op, Procedure
from irlive.syntax.words import KANGA_WORDS

# What the courses' Kanga and miniRA parsers reserve beyond the language's own words.
_ALSO_RESERVED = "zero at k0 k1 gp sp fp ra GT GE EQ AND OR NOT CODE MEM ARG SPILLED NOTSPILLED"
_RESERVED: Final = frozenset([*KANGA_WORDS, *_ALSO_RESERVED.split()])


class _Names:
    """A name is kept unless it is reserved, taken, or not ASCII, which the jars misread."""

    def __init__(self, written: set[str]) -> None:
        self._written = written
        self._taken = set(_RESERVED)
        self._suffixes: dict[str, int] = {}

    def claim(self, wanted: str) -> str:
        name = wanted
        if name in self._taken or not name.isascii():
            stem = re.sub(r"[^\x00-\x7f]", "_", wanted)
            while name in self._taken or name in self._written:
                self._suffixes[stem] = self._suffixes.get(stem, 0) + 1
                name = f"{stem}_{self._suffixes[stem]}"
        self._taken.add(name)
        return name


def rename_for_kanga(procedures: Sequence[Procedure]) -> None:
    """Rename, in place, procedures and labels that would clash."""
    called = [procedure.name for procedure in procedures if procedure.name != MAIN]
    for procedure in procedures:
        statements = zip(procedure.ops, procedure.literals, strict=True)
        called += [name for op, name in statements if isinstance(name, str) and op not in JUMPS]
    names = _Names(set(called).union(*(procedure.labels for procedure in procedures)))
    new_names = {name: names.claim(name) for name in dict.fromkeys(called)}
    for procedure in procedures:
        new_labels = {label: names.claim(label) for label in procedure.labels}
        procedure.name = new_names.get(procedure.name, MAIN)
        procedure.labels = {new_labels[label]: pos for label, pos in procedure.labels.items()}
        for pos, name in enumerate(procedure.literals):
            if isinstance(name, str):
                renamed = new_labels if procedure.ops[pos] in JUMPS else new_names
                procedure.literals[pos] = renamed[name]


def zero_unknown_addresses(procedures: Sequence[Procedure]) -> dict[str, int]:
    """Write 0 for the address of a procedure that does not exist. Returns each name's offset.

    Front ends put such names in method tables. pgi.jar objects only when one is called, but
    kgi.jar as soon as it is loaded. Calling 0 is a fault in both.
    """
    known = {procedure.name for procedure in procedures}
    unknown: dict[str, int] = {}
    for procedure in procedures:
        for pos, name in enumerate(procedure.literals):
            is_unknown = isinstance(name, str) and name not in known
            if is_unknown and procedure.ops[pos] not in (*JUMPS, Op.CALL):
                unknown.setdefault(str(name), procedure.offsets[pos])
                procedure.literals[pos] = 0
    return unknown
