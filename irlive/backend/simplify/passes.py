"""Simplifies code: it folds constants and copies, drops dead code and tidies jumps."""

from collections import Counter
from copy import copy as shallow_copy
from operator import itemgetter

from irlive.ir.machine import compute
from irlive.ir.packed import PackedProcedure, Unit, flagged
from irlive.ir.quads import COMMUTATIVE, JUMPS, NONE, NOOP, OPERATORS, Op, Quad, is_pure
from irlive.liveness.analysis import analyze_procedure
from irlive.liveness.flow import basic_blocks
from irlive.liveness.values import Values

_IDENTITIES = {(Op.PLUS, 0), (Op.MINUS, 0), (Op.TIMES, 1), (Op.DIV, 1)}


def constant_temps(procedure: PackedProcedure) -> dict[int, int | str]:
    """Return the temps that are only ever given one literal, with that literal."""
    constants: dict[int, int | str] = {}
    varying = {NONE, *range(procedure.params)}
    for op, dest, literal in zip(procedure.ops, procedure.dests, procedure.literals, strict=True):
        if op != Op.MOVE or literal is None or constants.setdefault(dest, literal) != literal:
            varying.add(dest)
    return {temp: literal for temp, literal in constants.items() if temp not in varying}


def propagate(procedure: PackedProcedure) -> PackedProcedure:
    """Fold what is known. Positions stay, and useless assignments are left for a later pass."""
    statements = list(procedure)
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


def _write_results_in_place(procedure: PackedProcedure, statements: list[Quad]) -> None:
    """Turn `MOVE t e; MOVE x t` into `MOVE x e`, where nothing else reads t."""
    reads = Counter(procedure.lefts)
    reads.update(procedure.rights)
    reads.update(temp for args in procedure.args for temp in args)
    labelled = set(procedure.labels.values())
    for pos, (dest, source) in procedure.copies().items():
        follows_its_write = pos > 0 and pos not in labelled and statements[pos - 1].dest == source
        if follows_its_write and reads[source] == 1:
            op, _, left, right, literal, args = statements[pos - 1]
            statements[pos - 1 : pos + 1] = NOOP, Quad(op, dest, left, right, literal, args)


class _Knowledge:
    """The constants and copies that hold throughout a procedure, or since paths last joined."""

    def __init__(self, procedure: PackedProcedure, statements: list[Quad]) -> None:
        self._constants = constant_temps(procedure)
        self._writes = Counter(statement.dest for statement in statements)
        self._writes.update(range(procedure.params))
        self._values: dict[int, int | str] = {}
        self._copies: dict[int, tuple[int, int]] = {}  # temp -> its source, and that one's version
        self._versions: dict[int, int] = {}

    def forget(self) -> None:
        self._values.clear()
        self._copies.clear()

    def learn(self, statement: Quad) -> None:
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

    def simplified(self, statement: Quad) -> Quad:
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
                return NOOP if known == 1 else Quad(Op.JUMP, literal=literal)
            if op in OPERATORS:
                return _operation(op, dest, left, known, right, literal)
        return Quad(op, dest, left, right, literal, args)

    def _original(self, temp: int) -> int:
        if temp in self._copies:
            source, version = self._copies[temp]
            if self._versions.get(source, 0) == version:
                return source
        return temp

    def _value(self, temp: int) -> int | str | None:
        return self._values.get(temp, self._constants.get(temp))


def _operation(
    op: int, dest: int, left: int, known: int | str | None, right: int, literal: int | str | None
) -> Quad:
    """Fold an operator. `known` is the value of its left operand, if that is known."""
    if isinstance(known, int):
        if isinstance(literal, int) and (op, literal) != (Op.DIV, 0):
            result = compute(op, known, literal)
            if result >= 0:  # Kanga has no negative literals
                return Quad(Op.MOVE, dest, literal=result)
        elif right != NONE and op in COMMUTATIVE:
            left, right, literal = right, NONE, known
    if (op, literal) in _IDENTITIES:
        return Quad(Op.MOVE, dest, right=left)
    return Quad(op, dest, left, right, literal)


def without_dead_code(unit: Unit, procedure: PackedProcedure) -> PackedProcedure:
    """Drop the assignments that nothing needs. One that can fault or has an effect stays."""
    values, statements = Values(analyze_procedure(unit, procedure).sets), list(procedure)
    for pos in flagged(values.unneeded_writes(procedure.pure_positions())):
        if (statement := statements[pos]).op == Op.CALL:
            statements[pos] = statement._replace(dest=NONE)
        elif is_pure(statement.op, statement.literal):
            statements[pos] = NOOP
    return procedure.with_statements(statements)


def tidy_jumps(procedure: PackedProcedure) -> PackedProcedure:
    """Drop NOOPs, unreachable code, jumps to jumps or to the next statement, and unused labels."""
    procedure = _threaded(procedure)
    landing, exit_pos = _landings(procedure), len(procedure) - 1
    statements = list(procedure)
    label_at: dict[int, str] = {}
    for pos in procedure.positions_of(*JUMPS):
        if landing[pos] == pos:
            target = landing[procedure.jump_target(pos)]
            name = label_at.setdefault(target, procedure.jump_label(pos))
            statements[pos] = Quad(procedure.ops[pos], left=procedure.lefts[pos], literal=name)
    tidy = procedure.empty_copy()
    for pos, statement in enumerate(statements):
        if landing[pos] == pos:
            if pos in label_at:
                tidy.add_label(label_at[pos])
                if pos == exit_pos:
                    tidy.append(NOOP, procedure.offsets[pos])  # a label cannot stand on END
            tidy.append(statement, procedure.offsets[pos])
    return tidy


def _landings(procedure: PackedProcedure) -> list[int]:
    """Return, for each position, that of the first statement at or after it that is kept."""
    is_unreachable, exit_pos = basic_blocks(procedure).unreachable_positions, len(procedure) - 1
    landing = [exit_pos] * len(procedure)
    for pos in reversed(range(exit_pos)):
        op = procedure.ops[pos]
        is_dropped = op == Op.NOOP or is_unreachable[pos]
        if op in JUMPS and not is_dropped:
            target = procedure.jump_target(pos)
            is_dropped = target > pos and landing[target] == landing[pos + 1]
        landing[pos] = landing[pos + 1] if is_dropped else pos
    return landing


def _threaded(procedure: PackedProcedure) -> PackedProcedure:
    """Move every label to the end of the chain of JUMPs that starts at it."""
    ops, labels = procedure.ops, procedure.labels
    onward: dict[str, str] = {}
    next_real = -1
    for name, pos in sorted(labels.items(), key=itemgetter(1)):
        if next_real < pos:
            next_real = pos
            while ops[next_real] == Op.NOOP:
                next_real += 1
        if ops[next_real] == Op.JUMP:
            onward[name] = procedure.jump_label(next_real)
    final: dict[str, str] = {}
    for start in onward:
        chain: dict[str, None] = {}
        name = start
        while name in onward and name not in final and name not in chain:
            chain[name] = None
            name = onward[name]
        final.update(dict.fromkeys(chain, final.get(name, name)))
    threaded = shallow_copy(procedure)
    threaded.labels = {name: labels[final.get(name, name)] for name in labels}
    return threaded
