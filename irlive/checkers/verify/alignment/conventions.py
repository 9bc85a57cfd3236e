"""Works out which procedure of the target stands for which, and the convention that they keep.

Any one-to-one choice is sound, since each pair is then proved. A bad choice only fails.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from contextlib import suppress

from irlive.checkers.verify.alignment.single_program import SingleProgram
from irlive.checkers.verify.proof.inputs import (
    ALL_BUT_RESULT,
    SAVED,
    Budget,
    Convention,
    GaveUp,
    Translation,
)
from irlive.checkers.verify.proof.sides import KangaSide
from irlive.ir.packed import MAIN, PackedProcedure, Unit
from irlive.ir.quads import Op

_USUAL = Convention()


def argument_passing(translation: Translation) -> Convention:
    """Guess how arguments go. Some allocators pass all by PASSARG, and some number the fifth 5."""
    passargs = [
        procedure.number_at(pos)
        for procedure in translation.target.procedures.values()
        for pos in procedure.positions_of(Op.PASSARG)
    ]
    calls = [args for each in translation.source.procedures.values() for args in each.args]
    if passargs and min(passargs) > _USUAL.in_registers:
        return Convention(first_passarg=min(passargs))
    if len(passargs) > sum(_USUAL.passarg(len(args) - 1) for args in calls):
        return Convention(in_registers=0)
    return _USUAL


def with_what_is_preserved(translation: Translation, convention: Convention) -> Convention:
    """Add the registers that each procedure preserves.

    Every register is taken to be preserved until it is seen not to be, which gives the greatest
    solution.
    """
    procedures = {
        name: each for name, each in translation.target.procedures.items() if name != MAIN
    }
    preserved = dict.fromkeys(procedures, ALL_BUT_RESULT)
    convention = convention._replace(preserved=preserved)
    callers: dict[object, list[str]] = defaultdict(list)  # under None, those that call a register
    for name, procedure in procedures.items():
        for callee in {procedure.literals[pos] for pos in procedure.positions_of(Op.CALL)}:
            callers[callee].append(name)
    addressed = {each.name for each in translation.addressed_in_target}
    in_all_addressed = ALL_BUT_RESULT
    budgets = {name: Budget(len(each)) for name, each in procedures.items()}
    pending = dict.fromkeys(procedures)
    while pending:
        name, _ = pending.popitem()
        kept = preserved[name] & SAVED
        with suppress(GaveUp):
            side = KangaSide(translation, procedures[name], convention)
            kept = SingleProgram(side, budgets[name]).preserved()
        if kept != preserved[name]:
            preserved[name] = kept
            pending.update(dict.fromkeys(callers[name]))
            if name in addressed and not in_all_addressed <= kept:
                in_all_addressed &= kept
                pending.update(dict.fromkeys(callers[None]))
    return convention


def match_procedures(source: Unit, target: Unit) -> dict[str, PackedProcedure]:
    """Return a target procedure for each source name. Match by name, then shape, then order."""
    matched: dict[str, PackedProcedure] = {}
    sources, others = _in_order_of_mention(source), _in_order_of_mention(target)
    likenesses: list[Callable[[PackedProcedure], Hashable]] = [
        lambda each: each.name,
        lambda each: (_shape(each), *map(each.ops.count, (Op.CJUMP, Op.HLOAD, Op.TIMES))),
        _shape,
        lambda each: each.params,
        lambda each: None,
    ]
    for likeness in likenesses:
        alike = defaultdict(list)
        for procedure in reversed(others):
            alike[likeness(procedure)].append(procedure)
        for procedure in sources:
            if candidates := alike[likeness(procedure)]:
                matched[procedure.name] = candidates.pop()
        taken = set(matched.values())
        # MAIN matches by name alone.
        sources = [each for each in sources if each.name not in matched and each.name != MAIN]
        others = [each for each in others if each not in taken and each.name != MAIN]
    return matched


def _shape(procedure: PackedProcedure) -> tuple[int, ...]:
    return procedure.params, *map(procedure.ops.count, (Op.PRINT, Op.HSTORE, Op.CALL))


def _in_order_of_mention(unit: Unit) -> list[PackedProcedure]:
    """Order the procedures from MAIN outward, which neither renaming nor reordering changes."""
    order, seen = [], set()
    for root in sorted(unit.procedures, key=lambda name: name != MAIN):
        pending = [root]
        for name in pending:
            if name in unit.procedures and name not in seen:
                seen.add(name)
                order.append(unit.procedures[name])
                pending += order[-1].procedure_mentions().values()
    return order
