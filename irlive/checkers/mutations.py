"""The small mistakes that a liveness pass can have: one wrong rule about edges or an operand.

Each is a mutation of the right pass, with the words that name it as a cause. `diff` looks among
them for the cause of a wrong table, and `test` builds programs in which each would show.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Final, NamedTuple

from irlive.ir.packed import PackedProcedure
from irlive.ir.quads import JUMPS, KEYWORD, NONE, OPERATORS, Op

LiveSet = frozenset[int]


def word_variable(word: str) -> int:
    """A faulty pass may take a name or a label for a variable. It is kept as a negative number."""
    return -int.from_bytes(word.encode(), "big")


def word_of(variable: int) -> str:
    return (-variable).to_bytes((variable.bit_length() + 7) // 8, "big").decode()


class PositionRule(NamedTuple):
    """A position as a pass sees it. A variable is in `uses` once for each operand that it is."""

    succ: set[int]
    defs: set[int]
    uses: list[int]


# An equation for out takes a position's rule, and its successors' in sets and out sets.
Equation = Callable[[PositionRule, list[LiveSet], Iterable[LiveSet]], LiveSet]
NOTHING: Final[LiveSet] = frozenset()


class Mutation(NamedTuple):
    """`apply` changes the rule of each statement that has one of the `ops`."""

    words: str
    ops: tuple[int, ...] = tuple(KEYWORD)
    apply: Callable[[PackedProcedure, int, PositionRule], object] = lambda *_: None
    only: frozenset[tuple[str, int]] | None = None  # the places, unless it applies everywhere
    out: Equation | None = None  # a wrong equation for out
    keeps_in: bool = False  # whether that equation leaves every in set right

    def applies_at(self, procedure: PackedProcedure, pos: int) -> bool:
        is_chosen = self.only is None or (procedure.name, pos) in self.only
        return is_chosen and procedure.ops[pos] in self.ops


def right_out(rule: PositionRule, ins: list[LiveSet], outs: Iterable[LiveSet]) -> LiveSet:
    return NOTHING.union(*ins)


def _never_visit(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
    rule.succ.clear()
    rule.uses.clear()


def _fall_through(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
    _ignore_jump(procedure, pos, rule)
    if procedure.ops[pos] in JUMPS:
        rule.succ.add(procedure.jump_target(pos))


def _never_jump(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
    rule.succ.clear()
    if procedure.ops[pos] == Op.CJUMP:
        rule.succ.add(pos + 1)


def _never_jump_back(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
    if procedure.jump_target(pos) <= pos:
        _never_jump(procedure, pos, rule)


def _always_jump(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
    rule.succ.clear()
    rule.succ.add(procedure.jump_target(pos))


def _ignore_jump(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
    rule.succ.clear()
    rule.succ.add(pos + 1)


def _def_wins(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
    rule.uses[:] = [variable for variable in rule.uses if variable not in rule.defs]


def _define_parameters(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
    if pos == 0 and not procedure.frame:
        rule.defs.update(range(procedure.params))


def _literal_is_used(words: str, ops: tuple[int, ...], kind: type) -> Mutation:
    def apply(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
        literal = procedure.literals[pos]
        if isinstance(literal, int) and kind is int and literal >= 0:
            rule.uses.append(literal)  # it is taken for the temp of that number
        elif isinstance(literal, kind):
            rule.uses.append(word_variable(str(literal)))

    return Mutation(f"{words} counts as a use, though it is no temp", ops, apply)


def _recast(
    words: str, ops: tuple[int, ...], field: str, *, is_use: bool = False, is_def: bool = False
) -> Mutation:
    """Make the mutation that takes one field of a quad for a use, a def, both or neither."""

    def apply(procedure: PackedProcedure, pos: int, rule: PositionRule) -> None:
        operand = getattr(procedure[pos], field)
        for variable in operand if field == "args" else {operand} - {NONE}:
            if field != "dest" and variable in rule.uses:
                rule.uses.remove(variable)
            if is_use:
                rule.uses.append(variable)
            if is_def:
                rule.defs.add(variable)
            elif field == "dest" or is_use:
                rule.defs.discard(variable)

    return Mutation(words, ops, apply)


STOPPED_EARLY: Final = "the iteration stopped early"
_LITERAL = "HSTORE's address is not a use but a def, as in `--rules literal`"
_SOUND = "HSTORE reads its address temp, as in `--rules sound`"
RULE_SETS: Final = {
    "literal": _recast(_LITERAL, (Op.HSTORE,), "left", is_def=True),
    "sound": _recast(_SOUND, (Op.HSTORE,), "left", is_use=True),
}
# These words say nothing of the other jumps, so they are true even if only some jumps are wrong.
LACKING_EDGES: Final = (
    Mutation("a CJUMP lacks its jump edge", (Op.CJUMP,), _never_jump),
    Mutation(f"{STOPPED_EARLY}, or a jump back lacks its edge", JUMPS, _never_jump_back),
    Mutation("a JUMP lacks its edge", (Op.JUMP,), _never_jump),
    Mutation("a CJUMP lacks its edge to the next statement", (Op.CJUMP,), _always_jump),
)
_OF_EDGES = (
    Mutation("ERROR falls through, though it has no successor", (Op.ERROR,), _fall_through),
    Mutation(
        "JUMP falls through, though its label is its only successor", (Op.JUMP,), _fall_through
    ),
    *LACKING_EDGES,
    Mutation("jumps are ignored: each statement leads to the next", JUMPS, _ignore_jump),
)
NEVER_VISITED: Final = Mutation(
    "statements that cannot reach the exit were never visited", apply=_never_visit
)
_OF_OUT = (
    Mutation(
        "out also has the statement's def",
        out=lambda rule, ins, _: NOTHING.union(rule.defs, *ins),
        keeps_in=True,
    ),
    Mutation(
        "out lacks what the statement defines, as after `out.removeAll(def)` with no copy",
        out=lambda rule, ins, _: NOTHING.union(*ins) - rule.defs,
        keeps_in=True,
    ),
    Mutation(
        "in and out are one set, as after `in = out` with no copy",
        out=lambda rule, ins, _: (NOTHING.union(*ins) - rule.defs).union(rule.uses),
        keeps_in=True,
    ),
    Mutation(
        "out is the intersection of the successors' in sets, not their union",
        out=lambda _rule, ins, _outs: frozenset.intersection(*ins or [NOTHING]),
    ),
    Mutation(
        f"out is made of the successors' out sets, not their in sets; or {STOPPED_EARLY}",
        out=lambda _rule, _ins, outs: NOTHING.union(*outs),
    ),
)
_MOVES = (Op.MOVE, Op.HALLOCATE, Op.CALL, *OPERATORS)
_WRITES = (*_MOVES, Op.HLOAD, Op.ALOAD, Op.ASTORE)
DEF_WINS: Final = Mutation(
    "in is (use \u222a out) \u2212 def, so a temp that is read and written is lost",
    _WRITES,
    _def_wins,
)
# What each field that a statement reads is called in a cause.
_OPERANDS = {"left": "first operand is", "right": "second operand is"}
_READS = {
    Op.MOVE: {"right": "source is"},
    Op.HLOAD: {"left": "address is"},
    Op.HSTORE: {"left": "address is", "right": "value is"},
    Op.CALL: {"right": "target is", "args": "arguments are"},
    Op.HALLOCATE: {"right": "size is"},
    Op.CJUMP: {"left": "condition is"},
    **{op: {"right": "value is"} for op in (Op.PRINT, Op.RETURN, Op.ALOAD, Op.ASTORE, Op.PASSARG)},
}
# Each operand that a statement reads, as its op and the field of its quad.
READ_OPERANDS: Final = (
    *((op, field) for op, reads in _READS.items() for field in reads),
    *((op, field) for op in OPERATORS for field in _OPERANDS),
)


def all_mutations() -> Iterator[Mutation]:
    """Yield them all. Where two give the same sets, the one that is better to name comes first."""
    yield from _OF_EDGES
    yield DEF_WINS
    for op, reads in _READS.items():
        yield from _of_operands(f"{KEYWORD[op]}'s", (op,), reads)
    yield from _of_operands("an operator's", tuple(OPERATORS), _OPERANDS)
    yield from _of_operands("a", _WRITES, {})
    yield from _of_operands("MOVE's", _MOVES, {})
    for op in OPERATORS:
        yield from _of_operands(f"{KEYWORD[op]}'s", (op,), _OPERANDS)
    yield from _OF_OUT
    yield Mutation("the parameters count as defs of the first statement", apply=_define_parameters)
    takes_a_simple = (*_MOVES, Op.PRINT, Op.RETURN)
    yield _literal_is_used("a procedure's name", takes_a_simple, str)
    yield _literal_is_used("a jump's label", JUMPS, str)
    yield _literal_is_used("a number", takes_a_simple, int)


def _of_operands(whose: str, ops: tuple[int, ...], reads: dict[str, str]) -> Iterator[Mutation]:
    for field, what in reads.items():
        a_use, a_def = ("uses", "defs") if field == "args" else ("a use", "a def")
        yield _recast(f"{whose} {what} not {a_use}", ops, field)
        yield _recast(f"{whose} {what} not {a_use} but {a_def}", ops, field, is_def=True)
    if ops[0] in _WRITES:
        yield _recast(f"{whose} destination is not a def", ops, "dest")
        yield _recast(f"{whose} destination counts as a use", ops, "dest", is_use=True, is_def=True)
