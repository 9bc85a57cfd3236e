"""Changes what a program is free to choose: its names, and the numbers of its temps.

Neither changes what the program means.
"""

from collections.abc import Iterable, Mapping
from typing import Final, NamedTuple

from irlive.fuzz.piglet_tree import PigletTree
from irlive.ir.packed import MAIN, TEMP_PREFIX, temp_name

FIRST_LOCAL: Final = 20  # front ends leave the temps below it to parameters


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
    for procedure in (node for node in tree.nodes if node.kind == "procedure"):
        tokens = tree.tokens[procedure.start : procedure.end]
        statements = sorted(node for node in procedure.descendants() if node.kind == "statement")
        labels = [label for node in statements for label in tree.labels(node)]
        loaded = {tree.written(node) or "" for node in statements if tree.word(node) == "HLOAD"}
        params = 0 if tokens[0] == MAIN else int(tokens[2])
        found.append(ProcedureText(tokens, params, labels, loaded))
    return found


def plain_text(procedures: Iterable[ProcedureText]) -> str:
    return PigletTree(" ".join(token for each in procedures for token in each.tokens)).laid_out()
