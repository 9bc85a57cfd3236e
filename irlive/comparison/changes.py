"""The smallest changes that a liveness pass can have: to one edge rule, or to one operand."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Final, NamedTuple

from irlive.ir import JUMPS, KEYWORD, NONE, OPERATORS, Op, Procedure


class Rule(NamedTuple):
    """A position as a pass sees it. A variable is in `uses` once for each operand that it is."""

    succ: set[int]
    defs: set[int]
    uses: list[int]


class Change(NamedTuple):
    words: str
    ops: tuple[int, ...]
    make: Callable[[Procedure, int, Rule], object]
    only: frozenset[tuple[str, int]] | None = None  # the places, unless it is made everywhere


def _edges(
    procedure: Procedure, pos: int, rule: Rule, *, falls: bool, jumps: bool, back: bool = False
) -> None:
    target = [procedure.jump_target(pos)] if procedure.ops[pos] in JUMPS else []
    if not back or target[0] <= pos:
        rule.succ.clear()
        rule.succ.update(
            target if jumps else (),
            [pos + 1] if falls or (not jumps and procedure.ops[pos] == Op.CJUMP) else (),
        )


def _operand(
    field: str, is_use: bool, is_def: bool, procedure: Procedure, pos: int, rule: Rule
) -> None:
    variables = getattr(procedure[pos], field)
    for variable in variables if field == "args" else [variables]:
        if field != "dest" and variable in rule.uses:
            rule.uses.remove(variable)
        rule.uses.extend([variable] if is_use and variable != NONE else [])
        if is_def and variable != NONE:
            rule.defs.add(variable)
        elif field == "dest" or is_use:
            rule.defs.discard(variable)


def _def_wins(procedure: Procedure, pos: int, rule: Rule) -> None:
    rule.uses[:] = [variable for variable in rule.uses if variable not in rule.defs]


def _change(words: str, ops: tuple[int, ...], field: str, is_use: bool, is_def: bool) -> Change:
    return Change(words, ops, partial(_operand, field, is_use, is_def))


STOPPED_EARLY: Final = "the iteration stopped early"
OTHER_RULES: Final = {
    "literal": _change(
        "HSTORE's address is not a use but a def, as in `--rules literal`",
        (Op.HSTORE,),
        "left",
        False,
        True,
    ),
    "sound": _change(
        "HSTORE reads its address temp, as in `--rules sound`", (Op.HSTORE,), "left", True, False
    ),
}
_FALLS_THROUGH = partial(_edges, falls=True, jumps=True)
_NEVER_JUMPS = partial(_edges, falls=False, jumps=False)
_EDGES = (
    Change("ERROR falls through, though it has no successor", (Op.ERROR,), _FALLS_THROUGH),
    Change(
        "JUMP falls through, though its label is its only successor", (Op.JUMP,), _FALLS_THROUGH
    ),
    Change("a CJUMP lacks its jump edge", (Op.CJUMP,), _NEVER_JUMPS),
    Change(
        f"{STOPPED_EARLY}, or a jump back lacks its edge", JUMPS, partial(_NEVER_JUMPS, back=True)
    ),
    Change("a JUMP lacks its edge", (Op.JUMP,), _NEVER_JUMPS),
    Change(
        "a CJUMP lacks its edge to the next statement",
        (Op.CJUMP,),
        partial(_edges, falls=False, jumps=True),
    ),
    Change(
        "jumps are ignored: each statement leads to the next",
        JUMPS,
        partial(_edges, falls=True, jumps=False),
    ),
)
_BOTH = {"left": "first operand is", "right": "second operand is"}
_MOVES = (Op.MOVE, Op.HALLOCATE, Op.CALL, *OPERATORS)
_WRITES = (*_MOVES, Op.HLOAD, Op.ALOAD, Op.ASTORE)
_READS = {
    Op.MOVE: {"right": "source is"},
    Op.HLOAD: {"left": "address is"},
    Op.HSTORE: {"left": "address is", "right": "value is"},
    Op.CALL: {"right": "target is", "args": "arguments are"},
    Op.HALLOCATE: {"right": "size is"},
    Op.CJUMP: {"left": "condition is"},
    **{op: {"right": "value is"} for op in (Op.PRINT, Op.RETURN, Op.ALOAD, Op.ASTORE, Op.PASSARG)},
}


def changes() -> Iterator[Change]:
    """Of those that give the same sets, the one to name comes first."""
    yield from _EDGES
    yield Change(
        "in is (use \u222a out) \u2212 def, so a temp that is read and written is lost",
        _WRITES,
        _def_wins,
    )
    kinds: list[tuple[str, tuple[int, ...], dict[str, str]]]
    kinds = [(f"{KEYWORD[op]}'s ", (op,), reads) for op, reads in _READS.items()]
    kinds += [
        ("an operator's ", tuple(OPERATORS), _BOTH),
        ("a ", _WRITES, {}),
        ("MOVE's ", _MOVES, {}),
    ]
    kinds += [(f"{KEYWORD[op]}'s ", (op,), _BOTH) for op in OPERATORS]
    for whose, ops, reads in kinds:
        for field, what in reads.items():
            a_use, a_def = ("uses", "defs") if field == "args" else ("a use", "a def")
            yield _change(f"{whose}{what} not {a_use}", ops, field, False, False)
            yield _change(f"{whose}{what} not {a_use} but {a_def}", ops, field, False, True)
        if ops[0] in _WRITES:
            yield _change(f"{whose}destination is not a def", ops, "dest", False, False)
            yield _change(f"{whose}destination counts as a use", ops, "dest", True, True)
