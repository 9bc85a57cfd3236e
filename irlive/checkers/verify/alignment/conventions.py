"""Works out the calling convention that some Kanga really keeps."""

from collections import defaultdict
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
from irlive.ir.packed import MAIN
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
