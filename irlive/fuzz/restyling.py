"""Changes what a program is free to choose: its names, its temps' numbers and its layout.

Neither changes what the program means.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from enum import Enum
from typing import Final, NamedTuple

from irlive.fuzz.piglet_tree import PigletTree
from irlive.ir.packed import TEMP_PREFIX, temp_name
from irlive.ir.reading import words

FIRST_LOCAL: Final = 20  # front ends leave the temps below it to parameters

_STATEMENT = f"(?:{'|'.join(words.PIGLET_STATEMENTS)})\\b"
_LABEL = rf"(?!(?:NOOP|ERROR|MAIN|BEGIN)\b){words.WORD}"
_LABEL_BESIDE = re.compile(rf"(?m)^[ \t]*({_LABEL})[ \t]+(?={_STATEMENT})")


class ProcedureText(NamedTuple):
    """A procedure as its tokens, with what it has named in order of appearance."""

    tokens: list[str]
    params: int
    labels: list[str]
    loaded: set[str]  # the temps that HLOAD writes

    @property
    def name(self) -> str:
        return self.tokens[0]

    def locals(self) -> list[str]:
        temps = dict.fromkeys(token for token in self.tokens if token.startswith(TEMP_PREFIX))
        return [temp for temp in temps if number_of(temp) >= self.params]

    def renamed(self, names: Mapping[str, str]) -> "ProcedureText":
        def new(tokens: Iterable[str]) -> list[str]:
            return [names.get(token, token) for token in tokens]

        return ProcedureText(new(self.tokens), self.params, new(self.labels), set(new(self.loaded)))

    def renumbered(self, temps: Iterable[str], numbers: Iterable[int]) -> "ProcedureText":
        return self.renamed(dict(zip(temps, map(temp_name, numbers), strict=False)))


def number_of(temp: str) -> int:
    return int(temp.removeprefix(TEMP_PREFIX))


def procedure_texts(text: str) -> list[ProcedureText]:
    tree, found = PigletTree(text), []
    for procedure in tree.of_kind("procedure"):
        tokens = tree.tokens[procedure.start : procedure.end]
        statements = procedure.statements()
        labels = [label for node in statements for label in tree.labels(node)]
        loaded = {tree.written(node) or "" for node in statements if tree.word(node) == "HLOAD"}
        found.append(ProcedureText(tokens, tree.params(procedure), labels, loaded))
    return found


def plain_text(procedures: Iterable[ProcedureText]) -> str:
    return PigletTree(" ".join(token for each in procedures for token in each.tokens)).laid_out()


class _Change(NamedTuple):
    words: str  # they complete "it is written without ..."
    sign: str  # a pattern that shows it in a text
    old: str
    new: str


class TextStyle(Enum):
    """The changes are made in this order."""

    LABELS_APART = _Change(
        "labels on lines of their own",
        rf"^[ \t]*(?!END\b|RETURN\b){_LABEL}[ \t]*\n\s*{_STATEMENT}",
        _LABEL_BESIDE.pattern.removeprefix("(?m)"),
        r"\1\n        ",
    )
    RESULT_APART = _Change(
        "a line break after RETURN", r"RETURN[ \t]*$", "RETURN ", "RETURN\n        "
    )
    INDENTED_LABELS = _Change(
        "indented labels", rf"^[ \t]+{_LABEL}[ \t]+NOOP", rf"^({_LABEL} +NOOP)", r"  \1"
    )
    TABS = _Change("tabs", r"\t", " {4,}", "\t")
    MARGIN = _Change("statements in the margin", "^(?:MOVE|HLOAD) ", f"^ +(?={_STATEMENT})", "")
    WIDE_HEADER = _Change("spaces within [ ]", r"\[ ", r"\[(\d+)\]", r"[ \1 ]")
    TIGHT_HEADER = _Change("a [ right after a name", r"\w\[", r" \[", "[")
    TIGHT_CALL = _Change("a ( right after a call's target", r"\w\(", r" \(", "(")
    TIGHT_ARGUMENTS = _Change(
        "arguments that touch their brackets", r"\(\w", r"(\() | (\))", r"\1\2"
    )
    DOUBLE_SPACES = _Change("two spaces after MOVE", "MOVE  ", "MOVE ", "MOVE  ")
    EMPTY_LINES = _Change("empty lines", r"\n\n[ \t]*HLOAD", r"^(?=[ \t]*HLOAD)", "\n")
    TRAILING_SPACES = _Change("spaces at the ends of lines", r"\S $", r"(?<=\S)$", " ")
    NO_LAST_LINE_FEED = _Change("its last line left open", r"\S *\Z", r"\n\Z", "")


def laid_out(plain: str, layout: Collection[TextStyle]) -> str:
    for each in TextStyle:
        if each in layout:
            plain = re.sub(each.value.old, each.value.new, plain, flags=re.MULTILINE)
    return plain


def layout_of(text: str) -> set[TextStyle]:
    code = re.sub(words.COMMENT, "", text)
    found = {each for each in TextStyle if re.search(each.value.sign, code, re.MULTILINE)}
    return found - {TextStyle.LABELS_APART} if has_a_label_beside(text) else found


def has_a_label_beside(text: str) -> bool:
    return bool(_LABEL_BESIDE.search(words.blank_comments(text)))
