"""Lowers Piglet to Spiglet, as a filter: python plain_lowering.py < in.pg > out.spg"""

import re
import sys

OPERATORS = ("LT", "LE", "NE", "PLUS", "MINUS", "TIMES", "DIV")
STATEMENTS = ("NOOP", "ERROR", "CJUMP", "JUMP", "HSTORE", "HLOAD", "MOVE", "PRINT")
MOST_PARAMETERS = 20


class Lowering:
    """Reads tokens, and writes each statement once its operands have been written."""

    def __init__(self, text: str) -> None:
        code = re.sub(r"//.*|/\*(?s:.*?)\*/", " ", text)
        self.tokens = re.findall(r"TEMP\s+\d+|[\w$]+|\S", code)[::-1]
        numbers = [int(number) for number in re.findall(r"TEMP\s+(\d+)", code)]
        self.last_temp = max([MOST_PARAMETERS, *numbers])
        self.lines: list[str] = []

    def take(self) -> str:
        return " ".join(self.tokens.pop().split())

    def program(self) -> str:
        self.lines.append(self.take())
        self.statements("END")
        self.lines.append("END")
        while self.tokens:
            name, _, params, _, _ = (self.take() for _ in range(5))
            self.lines += [f"{name} [{params}]", "BEGIN"]
            result = self.block()
            self.lines += [f"RETURN {result}", "END"]
        return "\n".join(self.lines) + "\n"

    def block(self) -> str:
        self.statements("RETURN")
        result = self.operand()
        self.take()
        return result

    def statements(self, end: str) -> None:
        while (word := self.take()) != end:
            line = self.statement(word) if word in STATEMENTS else f"{word} NOOP"
            self.lines.append(line)

    def statement(self, word: str) -> str:
        if word == "JUMP":
            return f"JUMP {self.take()}"
        if word == "CJUMP":
            return f"CJUMP {self.operand()} {self.take()}"
        if word == "PRINT":
            return f"PRINT {self.operand()}"
        if word == "MOVE":
            return f"MOVE {self.take()} {self.expression()}"
        if word == "HLOAD":
            return f"HLOAD {self.take()} {self.operand()} {self.take()}"
        if word == "HSTORE":
            address = self.operand()
            offset = self.take()
            value = self.operand()
            return f"HSTORE {address} {offset} {value}"
        return word

    def operand(self) -> str:
        """Put a value in a new temp. A temp is copied too, since a later operand may change it."""
        value = self.expression()
        self.last_temp += 1
        self.lines.append(f"MOVE TEMP {self.last_temp} {value}")
        return f"TEMP {self.last_temp}"

    def expression(self) -> str:
        word = self.take()
        if word == "BEGIN":
            return self.block()
        if word == "HALLOCATE":
            return f"HALLOCATE {self.operand()}"
        if word in OPERATORS:
            left = self.operand()
            right = self.operand()
            return f"{word} {left} {right}"
        if word == "CALL":
            return self.call()
        return word

    def call(self) -> str:
        target = self.operand()
        self.take()
        arguments = []
        while self.tokens[-1] != ")":
            arguments.append(self.operand())
        self.take()
        return f"CALL {target} ( {' '.join(arguments)} )"


def to_spiglet(text: str) -> str:
    return Lowering(text).program()


if __name__ == "__main__":
    print(to_spiglet(sys.stdin.read()), end="")
