"""Where the statements and expressions of some Piglet lie, as it was written.

The parser lowers as it reads, so whatever must keep the nesting works on this instead.
"""

import re
from typing import NamedTuple

from irlive.syntax import words

# What follows each keyword: e is an expression, t one token, b a body, and a the arguments.
_PARTS = {
    **dict.fromkeys(["NOOP", "ERROR"], ""),
    **dict.fromkeys(words.OPERATOR_WORDS, "ee"),
    **{"JUMP": "t", "CJUMP": "et", "PRINT": "e", "HSTORE": "ete", "HLOAD": "tet", "MOVE": "te"},
    **{"HALLOCATE": "e", "HALLOC": "e", "CALL": "etat", "BEGIN": "btet", "MAIN": "bt"},
}
_TOKEN = re.compile(rf"TEMP\s+[0-9]+|{words.WORD}|-?[0-9]+|\S")


class Node(NamedTuple):
    kind: str  # procedure, statement or expression
    start: int  # a statement's is that of its label
    keyword: int
    end: int
    operands: tuple["Node", ...]


class Outline:
    """Of a program in a course's grammar. Positions count tokens, of which a temp is one."""

    def __init__(self, text: str) -> None:
        found = _TOKEN.findall(re.sub(words.COMMENT, " ", text))
        self.tokens = [" ".join(token.split()) for token in found]
        self.nodes: list[Node] = []  # the inner before the outer
        at = 0
        while at < len(self.tokens):
            at = self._read(at)

    def _read(self, at: int) -> int:
        """One procedure. The stack has each open node, with the parts that it still lacks."""
        tokens = self.tokens
        header = "" if tokens[at] == "MAIN" else "tttt"
        opened = [
            ("procedure", at, at, list(reversed(header + _PARTS["BEGIN" if header else "MAIN"])))
        ]
        operands: list[list[Node]] = [[]]
        at += 1
        while opened:
            kind, start, keyword, lacking = opened[-1]
            if not lacking:
                opened.pop()
                self.nodes.append(node := Node(kind, start, keyword, at, tuple(operands.pop())))
                if kind == "expression":
                    operands[-1].append(node)
            elif (part := lacking.pop()) == "t":
                at += 1
            elif part == "e" or tokens[at] not in ("RETURN", "END", ")"):
                if part != "e":
                    lacking.append(part)
                first = at
                while part == "b" and tokens[at] not in (*words.PIGLET_STATEMENTS, "RETURN", "END"):
                    at += 1
                if tokens[at] not in ("RETURN", "END"):
                    parts = list(reversed(_PARTS.get(tokens[at], "")))
                    opened.append(("statement" if part == "b" else "expression", first, at, parts))
                    operands.append([])
                    at += 1
        return at

    def laid_out(self) -> str:
        """A statement a line, with labels in the margin."""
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
