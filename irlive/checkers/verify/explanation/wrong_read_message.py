"""Words a wrong read: what was wanted, what is there instead, and which line lost the value."""

from collections.abc import Iterator

from irlive.checkers.verify.explanation.naming import Naming
from irlive.checkers.verify.explanation.replay import (
    Definition,
    Replay,
    SymbolicValue,
    Write,
)
from irlive.checkers.verify.explanation.wrong_read import WrongRead
from irlive.checkers.verify.proof.checker import Proof
from irlive.ir import machine
from irlive.ir.quads import NONE


class WrongReadMessage:
    def __init__(self, proof: Proof, replay: Replay, name: Naming, wrong: WrongRead) -> None:
        self._proof, self._replay, self._name, self._wrong = proof, replay, name, wrong

    def lines(self) -> Iterator[str]:
        name, mismatch, read = self._name, self._wrong.mismatch, self._wrong.read
        wanted = self._describe(
            self._wrong.wanted_value, self._wrong.lineage[0] if self._wrong.lineage else None
        )
        if not self._wrong.lineage and self._wrong.wanted_value not in self._replay.literals:
            wanted = "the value that the source uses"
        claim = f"{name.place(read.location)} should hold {wanted} here"
        if self._wrong.lacks_reload():
            yield from self._not_reloaded(claim)
        elif self._wrong.loss:
            yield from self._lost(claim, self._wrong.loss)
        else:
            yield from self._never_there(claim)
        if passed_on := [link.pos for link in self._wrong.links[: self._wrong.links.index(read)]]:
            yield f"from here it is passed on to {name.lines(reversed(passed_on))}"
        reader = name.source_statement(mismatch.source_pos)
        if name.is_users(self._wrong.temp):
            yield f"{wanted} is live because {reader} reads it"
        elif self._wrong.temp >= NONE:
            yield f"it is an operand of {reader}"

    def _not_reloaded(self, claim: str) -> Iterator[str]:
        name, written = self._name, self._wrong.read.written
        yield f"{claim}, but it is still in {name.place(self._wrong.home)}, and was not reloaded"
        if store := self._replay.last_write(self._wrong.home, self._wrong.read.time):
            yield self._put(store)
        if self._wrong.loss and self._wrong.is_call(self._wrong.loss):
            yield f"the call at {name.line(self._wrong.loss.pos)} may destroy the register"
        elif written and written.pos != NONE and not self._wrong.is_call(written):
            yield f"{self._puts(written)} in {name.place(written.location)}"

    def _lost(self, claim: str, loss: Write) -> Iterator[str]:
        line = self._name.line(loss.pos)
        loop = ", and a jump leads back here" if loss.pos >= self._wrong.read.pos else ""
        if self._wrong.is_call(loss):
            yield f"{claim}, but the call at {line} may destroy it{loop}"
        else:
            yield f"{claim}, but {line} overwrites it{loop}"
        if put := self._replay.last_write(loss.location, loss.time):
            yield self._put(put)
        if not self._wrong.is_call(loss):
            yield f"{self._puts(loss)} there"
        if (latest := self._wrong.latest_copy()) and latest.location != loss.location:
            yield self._whereabouts(latest)
        elif self._wrong.home != NONE:
            home = self._name.place(self._wrong.home)
            yield f"{self._name.temp(self._wrong.temp)} is still in {home}"
        yield from self._reload()

    def _reload(self) -> Iterator[str]:
        """Name the store behind a reload. It is a suspect only if no slot got the wanted value."""
        name, writes = self._name, self._replay.writes
        for pos, location, _, store in self._wrong.links[
            self._wrong.links.index(self._wrong.read) + 1 :
        ][:1]:
            if not store or store.pos == NONE or not self._wrong.is_slot(location):
                return
            if not any(
                self._wrong.is_slot(each.location)
                for each in filter(self._wrong.wrote_wanted, writes)
            ):
                yield f"{name.line(pos)} loads {name.place(location)}, where {self._puts(store)}"

    def _never_there(self, claim: str) -> Iterator[str]:
        name, read, written = self._name, self._wrong.read, self._wrong.read.written
        value = self._replay.held(read.location, read.time)
        if not written or written.pos == NONE:
            entered = [each for each in self._replay.definitions if each.value == value]
            if entered and entered[0].pos == NONE:
                yield f"{claim}, but may still hold {name.temp(entered[0].temp)} from the entry"
            else:
                yield f"{claim}, but a path to here never writes it"
        elif self._wrong.is_call(written) and not written.implements:
            yield f"{claim}, but no line writes it after the call at {name.line(written.pos)}"
        else:
            passed = range(written.pos + 1, read.pos + 1)
            is_sure = bool(passed) and self._proof.target.labelled.isdisjoint(passed)
            held = self._describe(value, written.carries, written.definitions)
            yield f"{claim}, but {'holds' if is_sure else 'may hold'} {held}"
            yield f"{name.line(written.pos)}, {name.statement(written.pos)}, wrote that"
        if self._wrong.never_computed:
            yield self._no_counterpart(self._wrong.never_computed)
        if latest := self._wrong.latest_copy():
            yield self._whereabouts(latest)
        elif holders := self._wrong.holders(read.time):
            yield f"{name.temp(self._wrong.lineage[-1].temp)} is still in {name.place(holders[-1])}"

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
        value = self._describe(write.value, write.carries, write.definitions)
        return f"{self._name.line(write.pos)}, {self._name.statement(write.pos)}, puts {value}"

    def _put(self, write: Write) -> str:
        name = self._name
        carrier = next((each for each in self._wrong.lineage if each is write.carries), None)
        if not self._wrong.lineage:
            return f"{name.line(write.pos)} put it in {name.place(write.location)}"
        temp = (carrier or self._carrier(write.definitions) or self._wrong.lineage[-1]).temp
        is_copy = temp != self._wrong.temp and name.is_users(self._wrong.temp)
        copied = f" ({name.temp(self._wrong.temp)} is a copy of it)" if is_copy else ""
        place = name.place(write.location)
        return f"{name.line(write.pos)} put {name.temp(temp)} in {place}{copied}"

    def _carrier(self, definitions: int) -> Definition | None:
        """Return the definition that holds the wanted value once the source has made this many."""
        return next((each for each in self._wrong.lineage if each.number < definitions), None)

    def _describe(
        self, value: SymbolicValue | None, given: Definition | None, made: int = 0
    ) -> str:
        if not given and value not in self._replay.literals:
            earlier = reversed(self._replay.definitions[:made])
            equal = [each for each in earlier if each.value == value and each.temp != NONE]
            current = (
                each for each in equal if self._replay.definition_of(each.temp, made) is each
            )
            given = next(current, None)
            if not given and equal:
                return f"an earlier value of {self._name.temp(equal[0].temp)}"
        if given:
            is_other = (
                given.temp in (self._wrong.temp, self._name.copied_temp(self._wrong.temp))
                and value != self._wrong.wanted_value
            )
            is_other &= self._name.is_users(given.temp) or given.temp < NONE
            return ("another value of " if is_other else "") + self._name.temp(given.temp)
        if value and value in self._replay.literals:
            return self._name.literal(self._replay.literals[value])
        return "a value that no temp has"

    def hint(self) -> str | None:
        """Name the cause, but only where the path shows that it is the real one."""
        loss = self._wrong.loss
        if loss and self._is_changed_operand(loss):
            temp = self._name.var(self._wrong.temp)
            return f"{temp} is read before the operand that changes it, so copy it first"
        if not loss or not self._proof.target.unit.is_kanga or self._wrong.lacks_reload():
            return None
        if (
            self._wrong.reads_twice()
            and self._wrong.is_slot(loss.copied_from)
            and self._wrong.was_just_put(loss)
        ):
            return f"both operands are loaded into {self._name.place(loss.location)}"
        if self._wrong.temp < NONE:
            if self._wrong.is_slot(loss.location):
                return "a slot that saves a register needs to be left alone until the restore"
            if not self._wrong.was_saved():
                return "a procedure must save an s register before it writes it, and restore it"
            if self._wrong.read.written and self._wrong.is_slot(
                self._wrong.read.written.copied_from
            ):
                return None  # it is restored, but from a slot that lacks it
            return f"restore {machine.variable_name(loss.location)} on every way to END"
        if self._wrong.is_call(loss):
            if loss.location in machine.SAVED_REGISTERS:
                return "a procedure that this call may reach does not restore that register"
            return "keep it in an s register, or save it before the call and restore it after"
        has_own_register = self._wrong.home != NONE and not self._wrong.is_slot(self._wrong.home)
        is_scratch = self._wrong.home != NONE and self._wrong.was_just_loaded()
        if loss.implements and not (has_own_register or is_scratch):
            return self._rivalry(loss.implements)
        return None

    def _is_changed_operand(self, loss: Write) -> bool:
        """Tell whether Piglet read a temp before a later operand set it, and the target after."""
        copied = self._name.copied_temp(self._wrong.temp)
        return loss.implements is not None and loss.implements.temp == copied != NONE

    def _rivalry(self, rival: Definition) -> str | None:
        """Explain why two temps could not share a location."""
        at_entry = rival.pos == NONE
        carrier = self._wrong.lineage[-1] if at_entry else self._carrier(rival.number)
        if not carrier or carrier.temp == rival.temp or min(carrier.temp, rival.temp) < 0:
            return None
        sets = self._name.source_analysis.sets
        live = sets.live_in(0) if at_entry else sets.live_out(rival.pos)
        if carrier.temp not in live or (at_entry and carrier.pos != NONE):
            return None
        lost, winner = self._name.temp(carrier.temp), self._name.temp(rival.temp)
        place = "at the entry" if at_entry else f"after {self._name.source_place(rival.pos)}"
        if rival.temp in live:
            return f"{winner} and {lost} are both live {place}, so they need different locations"
        if not self._name.is_users(rival.temp):
            return None
        return (
            f"nobody reads this value of {winner}, but an unread write still needs a register of "
            f"its own, as {lost} is live {place}"
        )
