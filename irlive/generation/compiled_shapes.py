"""Large procedures as compilers write them."""

from collections.abc import Callable

from irlive.generation.dice import Dice

OPERATORS = ("PLUS", "MINUS", "TIMES")
CALLEE = "callee [2]\nBEGIN\n\tMOVE TEMP 2 PLUS TEMP 0 TEMP 1\nRETURN TEMP 2\nEND\n"


class Body:
    """Writes statements as a front end does: a fresh temp for every intermediate value."""

    def __init__(self, dice: Dice, variables: int) -> None:
        self.dice = dice
        self.variables = variables
        self.lines: list[str] = []
        self.temps = variables
        self.labels = 0

    def emit(self, statement: str, label: str = "") -> None:
        self.lines.append(f"{label}\t{statement}\n")

    def label(self) -> str:
        self.labels += 1
        return f"L{self.labels}"

    def variable(self) -> str:
        return f"TEMP {self.dice.below(self.variables)}"

    def fresh(self) -> str:
        self.temps += 1
        return f"TEMP {self.temps}"

    def compute(self, expression: str) -> str:
        temp = self.fresh()
        self.emit(f"MOVE {temp} {expression}")
        return temp

    def initialize(self) -> None:
        for number in range(self.variables):
            self.emit(f"MOVE TEMP {number} {number}")

    def element_address(self) -> str:
        """An array access: the array and the offset cross its bounds check."""
        array = self.compute(self.variable())
        offset = self.compute(f"TIMES {self.variable()} 4")
        length, in_bounds = self.fresh(), self.label()
        self.emit(f"HLOAD {length} {array} 0")
        self.emit(f"CJUMP {self.compute(f'LT {length} {offset}')} {in_bounds}")
        self.emit("ERROR")
        self.emit("NOOP", in_bounds)
        return self.compute(f"PLUS {array} {offset}")

    def value(self, depth: int = 2) -> str:
        roll = self.dice.fraction()
        if depth == 0 or roll < 0.25:
            return self.variable()
        if roll < 0.40:
            return self.compute(str(self.dice.below(100)))
        if roll < 0.52:
            address, loaded = self.element_address(), self.fresh()
            self.emit(f"HLOAD {loaded} {address} 4")
            return loaded
        left, right = self.value(depth - 1), self.value(depth - 1)
        if roll < 0.60:
            return self.compute(f"CALL callee ( {left} {right} )")
        return self.compute(f"{self.dice.pick(OPERATORS)} {left} {right}")

    def assignment(self) -> None:
        roll, value = self.dice.fraction(), self.value()
        if roll < 0.75:
            self.emit(f"MOVE {self.variable()} {value}")
        elif roll < 0.90:
            self.emit(f"HSTORE {self.element_address()} 4 {value}")
        else:
            self.emit(f"PRINT {value}")

    def branch_unless(self, label: str) -> None:
        self.emit(f"CJUMP {self.compute(f'LT {self.variable()} {self.value(1)}')} {label}")

    def sequence(self, depth: int) -> None:
        for _ in range(self.dice.between(1, 4)):
            self.statement(depth)

    def statement(self, depth: int) -> None:
        roll = self.dice.fraction()
        if depth == 0 or roll < 0.70:
            self.assignment()
            return
        first, done = self.label(), self.label()
        if roll < 0.88:
            self.branch_unless(first)
            self.sequence(depth - 1)
            self.emit(f"JUMP {done}")
            self.emit("NOOP", first)
            self.sequence(depth - 1)
        else:
            self.emit("NOOP", first)
            self.branch_unless(done)
            self.sequence(depth - 1)
            self.emit(f"JUMP {first}")
        self.emit("NOOP", done)

    def fill(self, size: int) -> str:
        self.initialize()
        while len(self.lines) < size:
            self.statement(depth=4 if size - len(self.lines) > 100 else 0)
        return "".join(self.lines)


def compiled(dice: Dice, size: int) -> str:
    """Ifs and loops four deep over 40 locals, with bounds checks and calls."""
    return f"MAIN\n{Body(dice, 40).fill(size)}END\n{CALLEE}"


def wide(dice: Dice, size: int) -> str:
    """2,000 temps live around one loop that is the whole body."""
    body = Body(dice, min(2000, size // 4 + 1))
    body.initialize()
    body.emit("NOOP", "top")
    while len(body.lines) < size:
        skip = body.label()
        body.emit(f"CJUMP {body.variable()} {skip}")
        for _ in range(dice.between(2, 14)):
            total = body.variable()
            body.emit(f"MOVE {total} {dice.pick(OPERATORS)} {total} {body.variable()}")
        body.emit("NOOP", skip)
    body.emit("CJUMP TEMP 0 top")
    return f"MAIN\n{''.join(body.lines)}END\n"


def tangled(dice: Dice, size: int) -> str:
    """A chain of small blocks in shuffled order, with jumps into the middle of loops."""
    body = Body(dice, min(40, size // 5 + 1))
    body.initialize()
    body.emit("JUMP B0")
    entry, blocks = "".join(body.lines), []
    count = max(2, (size - len(body.lines)) // 8 * 2)
    carried = ""
    for index in range(count):
        body.lines = []
        # Only even blocks are jumped into, so a temp carried into an odd block is always set.
        operand = carried if index % 2 else body.variable()
        body.emit(f"MOVE {body.variable()} PLUS {operand} {body.variable()}", f"B{index}")
        carried = body.compute(f"LT {body.variable()} {body.variable()}")
        nearby = min(max(index + dice.between(-12, 6), 0), count) // 2 * 2
        body.emit(f"CJUMP {carried} B{nearby}" if dice.fraction() < 0.3 else f"PRINT {carried}")
        body.emit(f"JUMP B{index + 1}")
        blocks.append("".join(body.lines))
    blocks = dice.shuffled(blocks)
    return f"MAIN\n{entry}{''.join(blocks)}B{count}\tNOOP\nEND\n"


def many(dice: Dice, size: int) -> str:
    """Procedures of about 100 statements each."""
    parts, written = ["MAIN\nEND\n", CALLEE], 0
    while written < size:
        body = Body(dice, 8)
        statements = body.fill(dice.between(20, 180))
        parts.append(f"p{len(parts)} [2]\nBEGIN\n{statements}RETURN TEMP 0\nEND\n")
        written += len(body.lines)
    return "".join(parts)


SHAPES: dict[str, Callable[[Dice, int], str]] = {
    shape.__name__: shape for shape in (compiled, wide, tangled, many)
}
