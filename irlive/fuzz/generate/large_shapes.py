"""Large procedures, for timing a pass."""

from collections.abc import Iterator

from irlive.fuzz.generate.plan import RandomSource

OPERATORS = ("PLUS", "MINUS", "TIMES")
CALLEE = "callee [2]\nBEGIN\n\tMOVE TEMP 2 PLUS TEMP 0 TEMP 1\nRETURN TEMP 2\nEND\n"


class _Body:
    """Writes statements as a front end does, with a fresh temp for every intermediate value."""

    first_variable = 0

    def __init__(self, rng: RandomSource, variables: int) -> None:
        self.rng = rng
        self.variables = variables
        self.lines: list[str] = []
        self.temps = self.first_variable + variables
        self.labels = 0

    def emit(self, statement: str, label: str = "") -> None:
        self.lines.append(f"{label}\t{statement}\n")

    def label(self) -> str:
        self.labels += 1
        return f"L{self.labels}"

    def variable(self) -> str:
        return f"TEMP {self.first_variable + self.rng.below(self.variables)}"

    def fresh(self) -> str:
        self.temps += 1
        return f"TEMP {self.temps}"

    def compute(self, expression: str) -> str:
        temp = self.fresh()
        self.emit(f"MOVE {temp} {expression}")
        return temp

    def operand(self, literal: int | str) -> str:
        return str(literal)

    def initialize(self) -> None:
        for number in range(self.variables):
            self.emit(f"MOVE TEMP {self.first_variable + number} {number}")

    def element_address(self) -> str:
        """Write an array access. The array and the offset are live across its bounds check."""
        array = self.compute(self.variable())
        offset = self.compute(f"TIMES {self.variable()} {self.operand(4)}")
        length, in_bounds = self.fresh(), self.label()
        self.emit(f"HLOAD {length} {array} 0")
        self.emit(f"CJUMP {self.compute(f'LT {length} {offset}')} {in_bounds}")
        self.emit("ERROR")
        self.emit("NOOP", in_bounds)
        return self.compute(f"PLUS {array} {offset}")

    def value(self, depth: int = 2) -> str:
        roll = self.rng.fraction()
        if depth == 0 or roll < 0.25:
            return self.variable()
        if roll < 0.40:
            return self.compute(str(self.rng.below(100)))
        if roll < 0.52:
            address, loaded = self.element_address(), self.fresh()
            self.emit(f"HLOAD {loaded} {address} 4")
            return loaded
        left, right = self.value(depth - 1), self.value(depth - 1)
        if roll < 0.60:
            return self.compute(f"CALL {self.operand('callee')} ( {left} {right} )")
        return self.compute(f"{self.rng.pick(OPERATORS)} {left} {right}")

    def assignment(self) -> None:
        roll, value = self.rng.fraction(), self.value()
        if roll < 0.75:
            self.emit(f"MOVE {self.variable()} {value}")
        elif roll < 0.90:
            self.emit(f"HSTORE {self.element_address()} 4 {value}")
        else:
            self.emit(f"PRINT {value}")

    def branch_unless(self, label: str) -> None:
        self.emit(f"CJUMP {self.compute(f'LT {self.variable()} {self.value(1)}')} {label}")

    def sequence(self, depth: int) -> None:
        for _ in range(self.rng.between(1, 4)):
            self.statement(depth)

    def statement(self, depth: int) -> None:
        roll = self.rng.fraction()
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


class _TypicalBody(_Body):
    first_variable = 20

    def operand(self, literal: int | str) -> str:
        return self.compute("P2_run" if literal == "callee" else str(literal))


def compiled(rng: RandomSource, size: int) -> str:
    """Ifs and loops four deep over 40 locals, with bounds checks and calls."""
    return f"MAIN\n{_Body(rng, 40).fill(size)}END\n{CALLEE}"


def typical(rng: RandomSource, size: int) -> str:
    """The compiled shape as a front end emits it: in a method, with every operand in a temp."""
    main = "MAIN\n\tMOVE TEMP 20 P1_run\n\tMOVE TEMP 21 CALL TEMP 20 ( TEMP 20 )\nEND\n"
    body = _TypicalBody(rng, 40).fill(size)
    callee = "P2_run [2]\nBEGIN\n\tMOVE TEMP 20 PLUS TEMP 0 TEMP 1\nRETURN TEMP 20\nEND\n"
    return f"{main}P1_run [1]\nBEGIN\n{body}RETURN TEMP 20\nEND\n{callee}"


def wide(rng: RandomSource, size: int) -> str:
    """2,000 temps live around one loop that is the whole body."""
    body = _Body(rng, min(2000, size // 4 + 1))
    body.initialize()
    body.emit("NOOP", "top")
    while len(body.lines) < size:
        skip = body.label()
        body.emit(f"CJUMP {body.variable()} {skip}")
        for _ in range(rng.between(2, 14)):
            total = body.variable()
            body.emit(f"MOVE {total} {rng.pick(OPERATORS)} {total} {body.variable()}")
        body.emit("NOOP", skip)
    body.emit("CJUMP TEMP 0 top")
    return f"MAIN\n{''.join(body.lines)}END\n"


def tangled(rng: RandomSource, size: int) -> str:
    """A chain of small blocks in shuffled order, with jumps into the middle of loops."""
    body = _Body(rng, min(40, size // 5 + 1))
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
        nearby = min(max(index + rng.between(-12, 6), 0), count) // 2 * 2
        body.emit(f"CJUMP {carried} B{nearby}" if rng.fraction() < 0.3 else f"PRINT {carried}")
        body.emit(f"JUMP B{index + 1}")
        blocks.append("".join(body.lines))
    blocks = rng.shuffled(blocks)
    return f"MAIN\n{entry}{''.join(blocks)}B{count}\tNOOP\nEND\n"


def many(rng: RandomSource, size: int) -> str:
    """Procedures of about 100 statements each."""
    parts, written = ["MAIN\nEND\n", CALLEE], 0
    while written < size:
        body = _Body(rng, 8)
        statements = body.fill(rng.between(20, 180))
        parts.append(f"p{len(parts)} [2]\nBEGIN\n{statements}RETURN TEMP 0\nEND\n")
        written += len(body.lines)
    return "".join(parts)


def checked(size: int) -> Iterator[str]:
    """A hundredth as many locals as statements, all live, and a bounds check in every five."""
    locals_ = max(2, size // 100)
    yield "MAIN\n"
    yield from (f"\tMOVE TEMP {local} HALLOCATE 4\n" for local in range(locals_))
    for check in range(size // 5):
        local, temp = f"TEMP {check % locals_}", f"TEMP {locals_ + check}"
        yield f"\tHLOAD {temp} {local} 0\n\tCJUMP {temp} L{check}\n\tERROR\n"
        yield f"L{check}\tNOOP\n\tHSTORE {local} 0 {temp}\n"
    yield from (f"\tPRINT TEMP {local}\n" for local in range(locals_))
    yield "END\n"


def ladder(size: int) -> Iterator[str]:
    """Rungs that each may jump back one, and 500 temps that are each read on one rung."""
    rungs = size // 3
    read_at = {rungs * temp // 500: temp + 2 for temp in range(500)}
    yield "MAIN\n"
    yield from (f"\tMOVE TEMP {temp} 1\n" for temp in range(502))
    for rung in range(rungs):
        yield f"R{rung}\tMOVE TEMP 0 PLUS TEMP 0 TEMP {read_at.get(rung, 0)}\n"
        yield f"\tMOVE TEMP 1 LT TEMP 0 9\n\tCJUMP TEMP 1 R{max(0, rung - 1)}\n"
    yield "END\n"


def nest(size: int) -> Iterator[str]:
    """While loops nested in one another, each with its own counter."""
    loops = range(1, size // 6 + 1)
    yield "MAIN\n"
    for loop in loops:
        yield f"\tMOVE TEMP {loop} 0\nW{loop}\tMOVE TEMP 0 LT TEMP {loop} 2\n"
        yield f"\tCJUMP TEMP 0 E{loop}\n"
    for loop in reversed(loops):
        yield f"\tMOVE TEMP {loop} PLUS TEMP {loop} 1\n\tJUMP W{loop}\nE{loop}\tNOOP\n"
    yield "END\n"


def crowded(size: int) -> Iterator[str]:
    """Half as many temps as statements, all live at once."""
    temps = range(1, max(1, size // 2) + 1)
    yield "MAIN\n"
    yield from (f"\tMOVE TEMP {temp} {temp}\n" for temp in temps)
    yield from (f"\tPRINT TEMP {temp}\n" for temp in temps)
    yield "END\n"


def spilled(size: int) -> Iterator[str]:
    """Temps that are all live, and each changed under its own if."""
    temps = range(1, max(1, size // 5) + 1)
    yield _CALLER
    yield from (f"\tMOVE TEMP {temp} PLUS TEMP 0 {temp}\n" for temp in temps)
    for temp in temps:
        yield f"\tCJUMP TEMP 0 L{temp}\n\tMOVE TEMP {temp} PLUS TEMP {temp} 1\nL{temp}\tNOOP\n"
    yield from (f"\tPRINT TEMP {temp}\n" for temp in temps)
    yield "RETURN TEMP 0\nEND\n"


def half_set(size: int) -> Iterator[str]:
    """Temps that are each set under its own if, and read after them all."""
    temps = range(1, max(1, size // 4) + 1)
    yield _CALLER
    for temp in temps:
        yield f"\tCJUMP TEMP 0 L{temp}\n\tMOVE TEMP {temp} PLUS TEMP 0 {temp}\nL{temp}\tNOOP\n"
    yield from (f"\tPRINT TEMP {temp}\n" for temp in temps)
    yield "RETURN TEMP 0\nEND\n"


# The condition is a parameter, so that no pass can fold the branches away.
_CALLER = "MAIN\n\tMOVE TEMP 0 1\n\tMOVE TEMP 1 CALL f ( TEMP 0 )\nEND\nf [1]\nBEGIN\n"
REALISTIC_SHAPES = {shape.__name__: shape for shape in (typical, compiled, wide, tangled, many)}
# These would make a careless pass quadratic.
GROWTH_SHAPES = {
    shape.__name__.replace("_", "-"): shape
    for shape in (checked, ladder, nest, crowded, spilled, half_set)
}
