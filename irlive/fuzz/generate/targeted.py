"""Writes small programs that each aim at a known mistake, which a random program would hide.

Linear scan stretches an interval over every mention of its temp. So a wrong def, use or edge shows
only where a temp is live beyond its mentions, which takes a loop. Each loop here therefore has a
*victim*, a temp that just one thing keeps alive, and a *crowd* of temps that take every register
where the victim is not mentioned. The mistakes are those that `diff` knows.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import count, product

from irlive.backend.courses.languages import LANGUAGES
from irlive.checkers.mutations import READ_OPERANDS
from irlive.fuzz.generate.expressions import Kind
from irlive.fuzz.restyling import FIRST_LOCAL
from irlive.ir.machine import REGISTER_NAMES
from irlive.ir.quads import KEYWORD, OP_NAMED, OPERATORS, Op

Operand = tuple[int, str]  # an op, and a field of its quad
_KINDS = {
    (Op.HLOAD, "left"): Kind.BLOCK,
    (Op.HSTORE, "left"): Kind.BLOCK,
    (Op.CALL, "right"): Kind.CODE,
    (Op.HALLOCATE, "right"): Kind.SIZE,
    (Op.CJUMP, "left"): Kind.FLAG,
}
_WRITERS = (Op.MOVE, Op.HLOAD, Op.HALLOCATE, Op.CALL, *OPERATORS)
_ARGUMENTS = 6  # so that some go by PASSARG
_VICTIMS_IN_A_LOOP = 5  # so few all get a register
_SPILLS_IN_A_PROGRAM = 22  # statements
# A victim is small, its fellow operand is larger, and the crowd is larger still, but below a size.
_VICTIM, _FELLOW, _FIRST_IN_A_CROWD, _SIZE = 7, 50, 101, 200
_CALLEE = "P2_run"
# The numbers from which a lowering pass may count its fresh temps, a few for each program.
_FIRST_FRESH_TEMPS = (
    (100, 200, 300, 500, 1000, 2000, 3000, 5000),
    (50, 400, 600, 700, 800, 900, 1500, 2500),
    (150, 250, 1024, 4000, 6000, 7000, 8000, 9000),
)
_FRESH_TEMPS_TO_SET_UP = 50  # no pass takes more for the statements that set the source's temps


class _Body:
    """The statements of one procedure. Every number is put in a temp, as microIR wants."""

    def __init__(self, less: str) -> None:
        self._less, self._temps, self._labels = less, count(FIRST_LOCAL), count()
        self.lines: list[str] = []
        self.result = ""
        # Nothing is live around the first statement, which a careless test for change relies on.
        self.set(0)

    def set(self, value: object, dest: str = "") -> str:
        dest = dest or f"TEMP {next(self._temps)}"
        self.lines.append(f"MOVE {dest} {value}")
        return dest

    def label(self) -> str:
        return f"L{next(self._labels)}"

    def value(self, kind: Kind, number: int) -> str:
        if kind is Kind.BLOCK:
            block = self.set(f"HALLOCATE {self.set(4)}")
            self.lines.append(f"HSTORE {block} 0 {self.set(number)}")
            return block
        return self.set({Kind.CODE: _CALLEE, Kind.SIZE: _SIZE, Kind.FLAG: 1}.get(kind, number))

    def show(self, temp: str, kind: Kind = Kind.NUMBER) -> None:
        if kind is Kind.BLOCK:
            self.statement(Op.HLOAD, {"left": temp})
        elif kind is Kind.CODE:
            self.statement(Op.CALL, {"right": temp})
        else:
            self.lines.append(f"PRINT {temp}")

    def statement(self, op: int, given: Mapping[str, str]) -> None:
        """Write a statement and show its effect. The operands that are not given are made here."""
        fellow = _VICTIM if op == Op.NE else _FELLOW
        operands = {
            field: given.get(field) or self.value(_KINDS.get((op, field), Kind.NUMBER), fellow)
            for field in _fields(op)
        }
        left, right, dest = operands.get("left"), operands.get("right"), given.get("dest", "")
        match op:
            case Op.PRINT:
                self.lines.append(f"PRINT {right}")
            case Op.CJUMP:
                self.lines.append(f"CJUMP {left} {(skip := self.label())}")
                self.lines.append(f"PRINT {self.set(_FELLOW)} {skip} NOOP")
            case Op.HSTORE:
                self.lines.append(f"HSTORE {left} 0 {right}")
                if "right" in given:  # otherwise the address is the victim, and must not be read
                    self.show(operands["left"], Kind.BLOCK)
            case Op.HLOAD:
                dest = dest or f"TEMP {next(self._temps)}"
                self.lines.append(f"HLOAD {dest} {left} 0 PRINT {dest}")
            case Op.HALLOCATE:  # its last word shows whether the block has its size
                block, word = self.set(f"HALLOCATE {right}", dest), self.set(_FELLOW)
                self.lines.append(f"HSTORE {block} {_SIZE - 4} {word}")
                self.lines.append(f"HLOAD {word} {block} {_SIZE - 4} PRINT {word}")
            case Op.CALL:
                arguments = operands["args"]
                arguments += f" {arguments}" * (_ARGUMENTS - arguments.count("TEMP"))
                self.show(self.set(f"CALL {right} ( {arguments} )", dest))
            case Op.MOVE:
                self.show(self.set(right, dest))
            case _:
                self.show(self.set(f"{KEYWORD[op]} {left} {right}", dest))

    def crowd(self) -> list[str]:
        return [self.set(_FIRST_IN_A_CROWD + 2 * index) for index in range(len(REGISTER_NAMES))]

    def take_every_register(self) -> None:
        self.lines += [f"PRINT {temp}" for temp in self.crowd()]

    def count_down(self, counter: str, done: str) -> None:
        """Go on twice, if the counter starts at 2, and then jump to `done`."""
        bound = self.set(0 if self._less == "LT" else 1)
        self.lines.append(f"CJUMP {self.set(f'{self._less} {bound} {counter}')} {done}")
        self.set(f"MINUS {counter} {self.set(1)}", counter)

    @contextmanager
    def loop(self) -> Iterator[None]:
        """Write a loop that ends in a crowd."""
        counter, top, done = self.set(2), self.label(), self.label()
        self.lines.append(f"{top} NOOP")
        self.count_down(counter, done)
        yield
        self.take_every_register()
        self.lines.append(f"JUMP {top} {done} NOOP")


def _fields(op: int) -> list[str]:
    return [field for its_op, field in READ_OPERANDS if its_op == op]


def _kept_by_operands(operands: Sequence[Operand], body: _Body) -> None:
    victims = [body.value(_KINDS.get(each, Kind.NUMBER), _VICTIM) for each in operands]
    with body.loop():
        for (op, field), victim in zip(operands, victims, strict=True):
            body.statement(op, {field: victim})


def _kept_by_arguments(body: _Body) -> None:
    victims = [body.set(_VICTIM + index) for index in range(_ARGUMENTS)]
    with body.loop():
        body.statement(Op.CALL, {"args": " ".join(victims)})


def _kept_by_return(body: _Body) -> None:
    """RETURN is the last mention, so the crowd has to stand above the first."""
    counter, top, start, done = body.set(1), body.label(), body.label(), body.label()
    body.lines.append(f"JUMP {start} {top} NOOP")
    body.take_every_register()
    body.count_down(counter, done)
    body.lines.append(f"{start} NOOP")
    body.result = body.set(_VICTIM)
    body.lines.append(f"JUMP {top} {done} NOOP")


def _kept_by_a_jump_or_an_update(body: _Body) -> None:
    jumped_to, updated, otherwise, done = body.set(_VICTIM), body.set(1), body.label(), body.label()
    with body.loop():
        body.show(body.set(f"PLUS {updated} {body.set(1)}", updated))
        body.lines.append(f"CJUMP {body.set(0)} {otherwise} JUMP {done}")
        body.lines.append(f"{otherwise} NOOP PRINT {jumped_to} {done} NOOP")


def _kept_after_many_rounds(body: _Body) -> None:
    """Each loop is left by a jump above the next one, so each costs the iteration a round."""
    victim, counters = body.set(_VICTIM), [body.set(2) for _ in range(4)]
    tops, done = [body.label() for _ in counters], body.label()
    for depth, counter in enumerate(counters):
        body.lines.append(f"{tops[depth]} NOOP")
        body.count_down(counter, leave := body.label())
        outside = tops[depth - 1] if depth else done
        body.lines.append(f"JUMP {(stay := body.label())} {leave} NOOP JUMP {outside} {stay} NOOP")
        if not depth:
            body.show(victim)
    body.take_every_register()
    body.lines.append(f"JUMP {tops[-1]} {done} NOOP")


def _kept_on_the_way_to_an_error(body: _Body) -> None:
    body.lines.append(f"CJUMP {body.set(1)} {(fine := body.label())}")
    _kept_by_operands([(Op.PRINT, "right")], body)
    body.lines.append(f"ERROR {fine} NOOP")


def _spilled(statements: Sequence[tuple[int, Mapping[str, bool]]], body: _Body) -> None:
    """Each statement says which of its operands are to be spilled.

    Those are set after a crowd and read after it, so that any allocator would choose them. The
    others are set before the crowd, and are not read again.
    """

    def role(op: int, field: str) -> tuple[Kind, str]:
        kind = _KINDS.get((op, field), Kind.NUMBER)
        if field == "dest":
            return (Kind.BLOCK if op == Op.HALLOCATE else Kind.NUMBER), field
        return kind, "left" if kind is Kind.NUMBER and field == "left" else "right"

    def temps(are_spilled: bool) -> dict[tuple[Kind, str], str]:
        roles = dict.fromkeys(
            role(op, field)
            for op, fields in statements
            for field, is_spilled in fields.items()
            if is_spilled == are_spilled
        )
        numbers = count(_FELLOW if are_spilled else _VICTIM, 3)
        return {(kind, name): body.value(kind, next(numbers)) for kind, name in roles}

    kept, crowd, spilled = temps(are_spilled=False), body.crowd(), temps(are_spilled=True)
    body.result = body.set(_FELLOW)
    for op, fields in statements:
        given = {name: (spilled if fields[name] else kept)[role(op, name)] for name in fields}
        body.statement(op, given)
    body.lines += [f"PRINT {temp}" for temp in crowd]
    for (kind, name), temp in spilled.items():
        if (kind, name) == (Kind.BLOCK, "dest"):
            body.lines.append(f"HSTORE {temp} 0 {body.result}")
        body.show(temp, kind)


def _ways_to_spill(ops: Sequence[int]) -> Iterator[tuple[int, dict[str, bool]]]:
    for op in ops:
        fields = [*_fields(op), *(["dest"] if op in _WRITERS else [])]
        for choice in product((True, False), repeat=len(fields)):
            if any(choice):
                yield op, dict(zip(fields, choice, strict=True))


def _program(write: Callable[[_Body], None], less: str) -> str:
    write(body := _Body(less))
    result = body.result or body.set(0)
    main = "MOVE TEMP 20 4 MOVE TEMP 21 HALLOCATE TEMP 20 MOVE TEMP 22 P1_run"
    text = f"MAIN {main} MOVE TEMP 23 CALL TEMP 22 ( TEMP 21 ) PRINT TEMP 23 END"
    text += f" P1_run [ 1 ] BEGIN {' '.join(body.lines)} RETURN {result} END"
    if _CALLEE in text:
        prints = " ".join(f"PRINT TEMP {index}" for index in range(_ARGUMENTS))
        text += f" {_CALLEE} [ {_ARGUMENTS} ] BEGIN {prints} RETURN TEMP 1 END"
    return text


def _against_fresh_temps(firsts: Sequence[int]) -> str:
    """Keep alive the temps that a lowering pass takes, if it counts its own from a constant."""
    temps = [f"TEMP {first + step}" for step in (1, _FRESH_TEMPS_TO_SET_UP) for first in firsts]
    sets = " ".join(f"MOVE {temp} {number}" for number, temp in enumerate(temps, _FIRST_IN_A_CROWD))
    nested = f"PRINT {'PLUS 1 ' * 12}2 " * (_FRESH_TEMPS_TO_SET_UP // 10)
    return f"MAIN {sets} {nested}{' '.join(f'PRINT {temp}' for temp in temps)} END"


@cache
def targeted_programs(language: str) -> list[str]:
    """Return the programs for a pass that takes this language, as Piglet."""
    dialect, operators, _ = LANGUAGES[language]
    if dialect == "piglet":
        return list(map(_against_fresh_temps, _FIRST_FRESH_TEMPS))
    ops = [Op.MOVE, Op.HLOAD, Op.HSTORE, Op.HALLOCATE, Op.CJUMP, Op.PRINT]
    ops += [*map(OP_NAMED.__getitem__, operators), Op.CALL]
    operands = [(op, field) for op in ops for field in _fields(op) if field != "args"]
    spills = list(_ways_to_spill(ops))
    writers: list[Callable[[_Body], None]] = [
        partial(_kept_by_operands, operands[start : start + _VICTIMS_IN_A_LOOP])
        for start in range(0, len(operands), _VICTIMS_IN_A_LOOP)
    ]
    writers += _kept_by_arguments, _kept_by_return, _kept_by_a_jump_or_an_update
    writers += _kept_after_many_rounds, _kept_on_the_way_to_an_error
    writers += [
        partial(_spilled, spills[start : start + _SPILLS_IN_A_PROGRAM])
        for start in range(0, len(spills), _SPILLS_IN_A_PROGRAM)
    ]
    return [_program(write, less=operators[0]) for write in writers]
