"""A recursive Piglet evaluator that works on the words of the text, sharing no code with irlive."""

import operator
import re
from ctypes import c_int32

OPERATORS = {
    "LT": operator.lt,
    "LE": operator.le,
    "NE": operator.ne,
    "PLUS": operator.add,
    "MINUS": operator.sub,
    "TIMES": operator.mul,
    "DIV": lambda left, right: int(left / right),
}
STATEMENTS = {
    "NOOP": "",
    "ERROR": "",
    "JUMP": "w",
    "CJUMP": "ew",
    "PRINT": "e",
    "MOVE": "ee",
    "HLOAD": "eew",
    "HSTORE": "ewe",
}


class Stop(Exception):
    pass


class Evaluator:
    """`before(procedure, pos, temps)` is called at each position of a flat procedure."""

    def __init__(self, text, before=lambda *_: None):
        text = re.sub(r"//.*|/\*(?s:.*?)\*/", " ", text)
        self.words = re.findall(r"[][()]|[^][()\s]+", text)[::-1]
        self.before = before
        self.procedures, self.heap, self.output = {}, {}, []
        self.top = 4096
        while self.words:
            name = self.words.pop()
            if name == "MAIN":
                self.procedures[name] = "BEGIN", self.body(), ("0",)
                self.words.pop()
            else:
                del self.words[-3:]
                self.procedures[name] = self.expression()

    def body(self):
        statements, labels = [], {}
        while self.words[-1] not in ("END", "RETURN"):
            word = self.words.pop()
            if word in STATEMENTS:
                parts = [
                    self.expression() if k == "e" else self.words.pop() for k in STATEMENTS[word]
                ]
                statements.append((word, *parts))
            else:
                labels[word] = len(statements)
        return statements, labels

    def expression(self):
        word = self.words.pop()
        if word == "TEMP":
            return word, f"TEMP {self.words.pop()}"
        if word in OPERATORS:
            return word, self.expression(), self.expression()
        if word == "HALLOCATE":
            return word, self.expression()
        if word == "BEGIN":
            body, _, value, _ = self.body(), self.words.pop(), self.expression(), self.words.pop()
            return word, body, value
        if word == "CALL":
            operands, _ = [self.expression()], self.words.pop()
            while self.words[-1] != ")":
                operands.append(self.expression())
            self.words.pop()
            return word, *operands
        return (word,)

    def value(self, node, temps, procedure=None):
        kind, *parts = node
        if kind == "TEMP":
            return temps.get(parts[0])
        if kind == "BEGIN":
            self.execute(*parts[0], temps, procedure)
            return self.value(parts[1], temps)
        values = [self.value(part, temps) for part in parts]
        if kind in OPERATORS:
            return c_int32(OPERATORS[kind](*values)).value
        if kind == "HALLOCATE":
            self.top += values[0]
            return self.top - values[0]
        if kind == "CALL":
            arguments = {f"TEMP {index}": each for index, each in enumerate(values[1:])}
            return self.value(self.procedures[values[0]], arguments, values[0])
        return c_int32(int(kind)).value if kind.lstrip("-").isdigit() else kind

    def execute(self, statements, labels, temps, procedure):
        pos = 0
        while True:
            self.before(procedure, pos, temps)
            if pos == len(statements):
                return
            (kind, *parts), pos = statements[pos], pos + 1
            if kind == "JUMP" or (kind == "CJUMP" and self.value(parts[0], temps) + 0 != 1):
                pos = labels[parts[-1]]
            elif kind == "PRINT":
                self.output.append(str(self.value(parts[0], temps) + 0))
            elif kind == "MOVE":
                temps[parts[0][1]] = self.value(parts[1], temps)
            elif kind == "HLOAD":
                temps[parts[0][1]] = self.heap.get(self.value(parts[1], temps) + int(parts[2]))
            elif kind == "HSTORE":
                address = self.value(parts[0], temps) + int(parts[1])
                self.heap[address] = self.value(parts[2], temps)
            elif kind == "ERROR":
                raise Stop

    def run(self):
        try:
            self.value(self.procedures["MAIN"], {}, "MAIN")
        except Stop:
            self.output.append("ERROR")
        return tuple(self.output)
