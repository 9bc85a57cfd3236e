"""A syntax tree of nested Piglet, as it was written.

irlive's parser lowers as it reads, and so keeps no tree. Whatever must see or keep the nesting
works on this instead. It expects a text that is known to parse.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from irlive.ir.reading import words

# What follows each keyword: e is an expression, t one token, b a body, and a the arguments.
_PARTS = {
    **dict.fromkeys(["NOOP", "ERROR"], ""),
    **dict.fromkeys(words.OPERATOR_WORDS, "ee"),
    **{"JUMP": "t", "CJUMP": "et", "PRINT": "e", "HSTORE": "ete", "HLOAD": "tet", "MOVE": "te"},
    **{"HALLOCATE": "e", "HALLOC": "e", "CALL": "etat", "BEGIN": "btet", "MAIN": "bt"},
}
_TOKEN = re.compile(rf"TEMP\s+[0-9]+|{words.TOKEN}")


class Node(NamedTuple):
    kind: str  # procedure, statement or expression
    start: int  # a statement's is that of its label
    keyword: int
    end: int
    operands: tuple["Node", ...]
    body: tuple["Node", ...]  # the statements of a procedure or a BEGIN

    def descendants(self) -> Iterator["Node"]:
        pending = [self]
        for node in pending:
            yield node
            pending += node.body + node.operands

    def statements(self) -> list["Node"]:
        """Return the statements at any depth, in the order of the text."""
        return sorted(node for node in self.descendants() if node.kind == "statement")


class _OpenNode(NamedTuple):
    kind: str
    start: int
    keyword: int
    lacking: list[str]  # the parts that are still to come
    operands: list[Node]
    body: list[Node]


class PigletTree:
    """The tokens of a program, and its nodes. Positions count tokens, and `TEMP 5` is one."""

    def __init__(self, text: str) -> None:
        found = list(_TOKEN.finditer(words.blank_comments(text)))
        self.tokens = [" ".join(token[0].split()) for token in found]
        self.offsets = list(map(re.Match.start, found))
        self.nodes: list[Node] = []  # the inner before the outer
        at = 0
        while at < len(self.tokens):
            at = self._read(at)

    def of_kind(self, kind: str) -> list[Node]:
        return [node for node in self.nodes if node.kind == kind]

    def params(self, procedure: Node) -> int:
        return 0 if self.word(procedure) == "MAIN" else int(self.tokens[procedure.start + 2])

    def word(self, node: Node) -> str:
        """Return a node's keyword, or else its one token."""
        return self.tokens[node.keyword]

    def labels(self, statement: Node) -> list[str]:
        return self.tokens[statement.start : statement.keyword]

    def written(self, node: Node) -> str | None:
        """Return the temp that a statement writes, if any."""
        return self.tokens[node.keyword + 1] if self.word(node) in ("MOVE", "HLOAD") else None

    def _read(self, at: int) -> int:
        """Read the procedure that starts at this token, and return its end."""
        tokens = self.tokens
        parts = _PARTS["MAIN"] if tokens[at] == "MAIN" else "tttt" + _PARTS["BEGIN"]
        opened = [_OpenNode("procedure", at, at, list(parts), [], [])]
        at += 1
        while opened:
            kind, start, keyword, lacking, operands, body = opened[-1]
            if not lacking:
                opened.pop()
                self.nodes.append(
                    node := Node(kind, start, keyword, at, tuple(operands), tuple(body))
                )
                if opened:
                    (opened[-1].body if kind == "statement" else opened[-1].operands).append(node)
            elif lacking[0] == "t":
                del lacking[0]
                at += 1
            elif lacking[0] != "e" and tokens[at] in ("RETURN", "END", ")"):
                del lacking[0]
            elif lacking[0] == "b":
                first = at
                while tokens[at] not in (*words.PIGLET_STATEMENTS, "RETURN", "END"):
                    at += 1  # past a label
                if tokens[at] in words.PIGLET_STATEMENTS:
                    opened.append(self._open("statement", first, at))
                    at += 1
            else:
                if lacking[0] == "e":
                    del lacking[0]
                opened.append(self._open("expression", at, at))
                at += 1
        return at

    def _open(self, kind: str, start: int, keyword: int) -> _OpenNode:
        return _OpenNode(kind, start, keyword, list(_PARTS.get(self.tokens[keyword], "")), [], [])

    def laid_out(self) -> str:
        """Write the program with one statement on each line, and the labels in the margin."""
        starts = {node.start: node for node in self.nodes if node.kind != "expression"}
        lines, depth, keyword = list[str](), 0, 0
        for at, token in enumerate(self.tokens):
            if token == "END":
                depth -= 1
            indent = "    " * max(0, depth - 1)
            if at in starts and starts[at].kind == "procedure":
                lines += ["", token] if lines else [token]
            elif at in starts:
                keyword = starts[at].keyword
                labels = " ".join(self.tokens[at:keyword])
                lines.append(f"{labels:7} {indent}{self.tokens[keyword]}")
            elif token in ("RETURN", "END") or self.tokens[at - 1] == "]":
                is_inner = depth > (0 if token == "END" else 1)
                lines.append(f"{'':8}{indent}{token}" if is_inner else token)
            elif at > keyword:
                lines[-1] += token if token == "]" or self.tokens[at - 1] == "[" else f" {token}"
            if token in ("MAIN", "BEGIN"):
                depth += 1
        return "\n".join(lines) + "\n"
