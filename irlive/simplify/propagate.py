"""Folding constants and copies into the statements that read them."""

from collections import Counter

from irlive.arithmetic import COMPUTE
from irlive.flow.basic_blocks import basic_blocks
from irlive.ir import COMMUTATIVE, NONE, OPERATORS, Fields, Op, Procedure
from irlive.machine import wrap

NOOP: Fields = (Op.NOOP, NONE, NONE, NONE, None, ())
_IDENTITIES = {(Op.PLUS, 0), (Op.MINUS, 0), (Op.TIMES, 1), (Op.DIV, 1)}


def constant_temps(procedure: Procedure) -> dict[int, int | str]:
    """The temps that are only ever given one literal."""
    constants: dict[int, int | str] = {}
    varying = {NONE, *range(procedure.params)}
    for op, dest, literal in zip(procedure.ops, procedure.dests, procedure.literals, strict=True):
        if op != Op.MOVE or literal is None or constants.setdefault(dest, literal) != literal:
            varying.add(dest)
    return {temp: literal for temp, literal in constants.items() if temp not in varying}


def propagate(procedure: Procedure) -> Procedure:
    """Positions are kept; the assignments that this makes useless are left for dead_code.py."""
    statements = list(procedure.fields())
    _write_results_in_place(procedure, statements)
    knowledge, blocks = _Knowledge(procedure, statements), basic_blocks(procedure)
    learned_in = -1
    for block in range(len(blocks)):
        span = blocks.positions(block)
        if procedure.ops[span.start] == Op.ERROR:
            continue  # what is known before a bounds check still holds after it
        if block == 0 or blocks.graph.pred[block] != [learned_in]:
            knowledge.forget()
        for pos in span:
            statements[pos] = knowledge.simplified(statements[pos])
            knowledge.learn(statements[pos])
        learned_in = block
    return procedure.with_statements(statements)


def _write_results_in_place(procedure: Procedure, statements: list[Fields]) -> None:
    """`MOVE t e; MOVE x t` becomes `MOVE x e`, where nothing else reads t."""
    reads = Counter(procedure.lefts)
    reads.update(procedure.rights)
    reads.update(temp for args in procedure.args for temp in args)
    labelled = set(procedure.labels.values())
    for pos, (dest, source) in procedure.copies().items():
        if pos and pos not in labelled and reads[source] == 1 and statements[pos - 1][1] == source:
            op, _, left, right, literal, args = statements[pos - 1]
            statements[pos - 1 : pos + 1] = NOOP, (op, dest, left, right, literal, args)


class _Knowledge:
    """What holds throughout a procedure, and what holds since the last join of paths."""

    def __init__(self, procedure: Procedure, statements: list[Fields]) -> None:
        self._constants = constant_temps(procedure)
        self._writes = Counter(statement[1] for statement in statements)
        self._writes.update(range(procedure.params))
        self._aliases = {
            dest: source
            for op, dest, _, source, _, _ in statements
            if op == Op.MOVE
            and 0 <= source < procedure.params
            and self._writes[dest] == self._writes[source] == 1
        }
        self._values: dict[int, int | str] = {}
        self._copies: dict[int, tuple[int, int]] = {}  # temp -> its source, and that one's version
        self._versions: dict[int, int] = {}

    def forget(self) -> None:
        self._values.clear()
        self._copies.clear()

    def learn(self, statement: Fields) -> None:
        op, dest, _, right, literal, _ = statement
        if dest == NONE:
            return
        self._values.pop(dest, None)
        self._copies.pop(dest, None)
        self._versions[dest] = self._versions.get(dest, 0) + 1
        if op == Op.MOVE and literal is not None:
            self._values[dest] = literal
        elif op == Op.MOVE and self._writes[dest] == 1:
            # Bypassing a temp with other writes would not remove it, only keep two alive.
            self._copies[dest] = right, self._versions.get(right, 0)

    def simplified(self, statement: Fields) -> Fields:
        op, dest, left, right, literal, args = statement
        if args:
            args = tuple(map(self._original, args))
        if right != NONE:
            right = self._original(right)
            if op != Op.HSTORE and (value := self._value(right)) is not None:
                right, literal = NONE, value
        if left != NONE:
            left = self._original(left)
            known = self._value(left)
            if op == Op.CJUMP and isinstance(known, int):
                return NOOP if known == 1 else (Op.JUMP, NONE, NONE, NONE, literal, ())
            if op in OPERATORS:
                return _operation(op, dest, left, known, right, literal)
        return op, dest, left, right, literal, args

    def _original(self, temp: int) -> int:
        copy = self._copies.get(temp)
        if copy and self._versions.get(copy[0], 0) == copy[1]:
            return copy[0]
        return self._aliases.get(temp, temp)

    def _value(self, temp: int) -> int | str | None:
        return self._values.get(temp, self._constants.get(temp))


def _operation(
    op: int, dest: int, left: int, known: int | str | None, right: int, literal: int | str | None
) -> Fields:
    if isinstance(known, int):
        if isinstance(literal, int) and (op, literal) != (Op.DIV, 0):
            result = wrap(COMPUTE[op](known, literal))
            if result >= 0:  # Kanga has no negative literals
                return Op.MOVE, dest, NONE, NONE, result, ()
        elif right != NONE and op in COMMUTATIVE:
            left, right, literal = right, NONE, known
    if (op, literal) in _IDENTITIES:
        return Op.MOVE, dest, NONE, left, None, ()
    return op, dest, left, right, literal, ()
