"""Names the mistake behind a wrong read, but only where the path shows that it is the real one."""

from irlive.checkers.verify.explanation.naming import Naming
from irlive.checkers.verify.explanation.replay import Definition, Write
from irlive.checkers.verify.explanation.wrong_read import WrongRead
from irlive.ir import machine
from irlive.ir.quads import NONE


def hint_for(wrong: WrongRead, name: Naming, *, is_kanga: bool) -> str | None:
    if not (loss := wrong.loss):
        return None
    # Piglet read a temp before a later operand set it, and the target read it afterward.
    if loss.implements and loss.implements.temp == name.copied_temp(wrong.temp) != NONE:
        temp = name.var(wrong.temp)
        return f"{temp} is read before the operand that changes it, so copy it first"
    if not is_kanga or wrong.lacks_reload():
        return None
    if wrong.reads_twice() and wrong.is_slot(loss.copied_from) and wrong.was_just_put(loss):
        return f"both operands are loaded into {name.place(loss.location)}"
    if wrong.is_callers:
        return _of_saved_register(wrong, loss)
    if wrong.is_call(loss):
        return _of_call(loss)
    # A temp that is safe elsewhere need not have kept this register.
    is_safe = wrong.home != NONE and (not wrong.is_slot(wrong.home) or wrong.was_just_loaded())
    return _of_rival(wrong, name, loss.implements) if loss.implements and not is_safe else None


def _of_saved_register(wrong: WrongRead, loss: Write) -> str | None:
    if wrong.is_slot(loss.location):
        return "a slot that saves a register needs to be left alone until the restore"
    if not wrong.was_saved():
        return "a procedure must save an s register before it writes it, and restore it"
    if wrong.read.written and wrong.is_slot(wrong.read.written.copied_from):
        return None  # it is restored, but from a slot that lacks it
    return f"restore {machine.variable_name(loss.location)} on every way to END"


def _of_call(loss: Write) -> str:
    if loss.location in machine.SAVED_REGISTERS:
        return "a procedure that this call may reach does not restore that register"
    return "keep it in an s register, or save it before the call and restore it after"


def _of_rival(wrong: WrongRead, name: Naming, rival: Definition) -> str | None:
    """Explain why the temp that took the location could not share it."""
    at_entry = rival.pos == NONE
    carrier = wrong.lineage[-1] if at_entry else wrong.carrier(rival.number)
    if not carrier or carrier.temp == rival.temp or min(carrier.temp, rival.temp) < 0:
        return None
    sets = name.source_analysis.sets
    live = sets.live_in(0) if at_entry else sets.live_out(rival.pos)
    if carrier.temp not in live or (at_entry and carrier.pos != NONE):
        return None
    lost, winner = name.temp(carrier.temp), name.temp(rival.temp)
    place = "at the entry" if at_entry else f"after {name.source_place(rival.pos)}"
    if rival.temp in live:
        return f"{winner} and {lost} are both live {place}, so they need different locations"
    if not name.is_users(rival.temp):
        return None
    return (
        f"nobody reads this value of {winner}, but an unread write still needs a register of "
        f"its own, as {lost} is live {place}"
    )
