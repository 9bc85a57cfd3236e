"""Words a wrong read. The wanted value was not reloaded, or was overwritten, or was never there."""

from collections.abc import Iterator

from irlive.checkers.verify.explanation.diagnostics import Naming
from irlive.checkers.verify.explanation.replay import Definition, Replay, SymbolicValue, Write
from irlive.checkers.verify.explanation.wrong_read import WrongRead
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.instructions import is_entry_value
from irlive.ir import machine
from irlive.ir.quads import NONE, OPERATORS, Op


class WrongReadMessage:
    def __init__(self, proof: Proof, replay: Replay, name: Naming, wrong: WrongRead) -> None:
        self._proof, self._replay, self._name, self._wrong = proof, replay, name, wrong

    def lines(self) -> Iterator[str]:
        name, wrong = self._name, self._wrong
        wanted = self._describe(wrong.wanted_value, wrong.lineage[0] if wrong.lineage else None)
        if not wrong.lineage and wrong.wanted_value not in self._replay.literals:
            wanted = "the value that the source uses"
        claim = f"{name.place(wrong.read.location)} should hold {wanted} here"
        if wrong.lacks_reload():
            yield from self._not_reloaded(claim)
        elif wrong.loss:
            yield from self._lost(claim, wrong.loss)
        else:
            yield from self._never_there(claim)
        if passed_on := [link.pos for link in wrong.links[: wrong.links.index(wrong.read)]]:
            yield f"from here it is passed on to {name.lines(reversed(passed_on))}"
        reader = name.source_statement(wrong.mismatch.source_pos)
        if name.is_users(wrong.temp):
            yield f"{wanted} is live because {reader} reads it"
        elif not wrong.is_callers:
            yield f"it is an operand of {reader}"

    def as_doubt(self) -> str | None:
        """Word it so as to claim no fault, if the target may compute the value in its own way."""
        name, wrong, written = self._name, self._wrong, self._wrong.read.written
        if not (unmade := wrong.never_computed) or not written or written.pos == NONE:
            return None
        is_computed = self._proof.source.code[unmade.pos].op in (*OPERATORS, Op.HLOAD)
        if not is_computed or {wrong.wanted_value, written.value} <= self._replay.literals.keys():
            return None
        place, temp = name.place(written.location), name.temp(wrong.temp)
        lines = [
            f"the proof cannot follow whether {place} holds {temp} here",
            f"{name.line(written.pos)}, {name.statement(written.pos)}, wrote {place}",
            self._no_counterpart(unmade),
        ]
        return "\n".join(lines)

    def _not_reloaded(self, claim: str) -> Iterator[str]:
        name, wrong = self._name, self._wrong
        yield f"{claim}, but it is still in {name.place(wrong.home)}, and was not reloaded"
        if store := self._replay.last_write(wrong.home, wrong.read.time):
            yield self._put(store)
        written = wrong.read.written
        if wrong.loss and wrong.is_call(wrong.loss):
            yield f"the call at {name.line(wrong.loss.pos)} may destroy the register"
        elif written and written.pos != NONE and not wrong.is_call(written):
            yield f"{self._puts(written)} in {name.place(written.location)}"

    def _lost(self, claim: str, loss: Write) -> Iterator[str]:
        name, wrong = self._name, self._wrong
        loop = ", and a jump leads back here" if wrong.is_lost_below() else ""
        if wrong.is_call(loss):
            yield f"{claim}, but the call at {name.line(loss.pos)} may destroy it{loop}"
        else:
            yield f"{claim}, but {name.line(loss.pos)} overwrites it{loop}"
        if put := self._replay.last_write(loss.location, loss.time):
            yield self._put(put)
        if not wrong.is_call(loss):
            yield f"{self._puts(loss)} there"
        if (copies := wrong.latest_copies()) and copies[-1].location != loss.location:
            yield self._whereabouts(copies[-1])
        elif wrong.home != NONE:
            yield f"{name.temp(wrong.temp)} is still in {name.place(wrong.home)}"
        if reload := wrong.reload_of_another():
            pos, store = reload
            yield f"{name.line(pos)} loads {name.place(store.location)}, where {self._puts(store)}"

    def _never_there(self, claim: str) -> Iterator[str]:
        name, wrong, read = self._name, self._wrong, self._wrong.read
        written, value = read.written, self._replay.held(read.location, read.time)
        if not written or written.pos == NONE:
            entered = [each for each in self._replay.definitions if each.value == value]
            if entered and entered[0].pos == NONE:
                yield f"{claim}, but may still hold {name.temp(entered[0].temp)} from the entry"
            else:
                yield f"{claim}, but a path to here never writes it"
        elif wrong.is_call(written) and not written.implements:
            yield f"{claim}, but no line writes it after the call at {name.line(written.pos)}"
        else:
            passed = range(written.pos + 1, read.pos + 1)
            is_sure = bool(passed) and self._proof.target.labelled.isdisjoint(passed)
            held = self._describe(value, written.carries, written.definitions)
            yield f"{claim}, but {'holds' if is_sure else 'may hold'} {held}"
            yield f"{name.line(written.pos)}, {name.statement(written.pos)}, wrote that"
        if wrong.never_computed:
            yield self._no_counterpart(wrong.never_computed)
        if copies := wrong.latest_copies():
            yield from map(self._whereabouts, copies)
        elif holders := wrong.holders(read.time):
            yield f"{name.temp(wrong.lineage[-1].temp)} is still in {name.place(holders[-1])}"

    def _no_counterpart(self, definition: Definition) -> str:
        name, matches = self._name, self._replay.matches
        text = f"{name.source_statement(definition.pos)} has no counterpart on the way here"
        earlier = [each.pos for each in matches if each.source_time <= definition.number]
        later = [each.pos for each in matches if each.source_time > definition.number]
        bounds = [f"after {name.line(pos)}" for pos in earlier[-1:]]
        bounds += [f"before {name.line(pos)}" for pos in later[:1]]
        return f"{text}; it belongs {' and '.join(bounds)}" if bounds else text

    def _whereabouts(self, put: Write) -> str:
        later = (each for each in self._replay.writes_to[put.location] if each.time > put.time)
        overwrite = next(later, None)
        if overwrite and overwrite.time < self._wrong.read.time:
            return f"{self._put(put)}, and {self._name.line(overwrite.pos)} overwrites it there"
        return f"{self._put(put)}, where it still is"

    def _puts(self, write: Write) -> str:
        """Say what a line writes, whatever that is."""
        value = self._describe(write.value, write.carries, write.definitions)
        return f"{self._name.line(write.pos)}, {self._name.statement(write.pos)}, puts {value}"

    def _put(self, write: Write) -> str:
        """Say where a line wrote the wanted value, which may then have been another temp's."""
        name, wrong = self._name, self._wrong
        line, place = name.line(write.pos), name.place(write.location)
        if not wrong.lineage:
            return f"{line} put it in {place}"
        carrier = next((each for each in wrong.lineage if each is write.carries), None)
        temp = (carrier or wrong.carrier(write.definitions) or wrong.lineage[-1]).temp
        is_copy = temp != wrong.temp and name.is_users(wrong.temp)
        copied = f" ({name.temp(wrong.temp)} is a copy of it)" if is_copy else ""
        return f"{line} put {name.temp(temp)} in {place}{copied}"

    def _describe(
        self, value: SymbolicValue | None, given: Definition | None, made: int = 0
    ) -> str:
        """Name a value by the `given` definition, or else by one of the first that were `made`."""
        name, wrong, replay = self._name, self._wrong, self._replay
        if not given and value not in replay.literals:
            earlier = reversed(replay.definitions[:made])
            equal = [each for each in earlier if each.value == value and each.temp != NONE]
            current = (each for each in equal if replay.definition_of(each.temp, made) is each)
            if not (given := next(current, None)) and equal:
                return f"an earlier value of {name.temp(equal[0].temp)}"
        if given:
            is_wanted_temp = given.temp in (wrong.temp, name.copied_temp(wrong.temp))
            has_a_name = name.is_users(given.temp) or is_entry_value(given.temp)
            is_other = is_wanted_temp and has_a_name and value != wrong.wanted_value
            return ("another value of " if is_other else "") + name.temp(given.temp)
        if value and value in replay.literals:
            return name.literal(replay.literals[value])
        return "a value that no temp has"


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
