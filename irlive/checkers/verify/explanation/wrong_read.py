"""Explains a wrong read: what was wanted, what is there instead, and which line lost the value."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from irlive.checkers.verify.explanation.diagnostics import CALLEES_FAULT, CALLERS_VALUE, Breach
from irlive.checkers.verify.explanation.naming import Naming
from irlive.checkers.verify.explanation.replay import (
    Definition,
    Mismatch,
    Replay,
    SymbolicValue,
    Write,
)
from irlive.checkers.verify.proof.checker import Proof
from irlive.ir import machine
from irlive.ir.quads import NONE, Op

_COPIES_FOLLOWED = 12


class _Link(NamedTuple):
    """One read in the chain of copies that led to the wrong read."""

    pos: int
    location: int
    time: int
    written: Write | None


class WrongRead:
    """Iterating over it gives the lines of the message.

    `read` is the read to report, and `loss` is the write that overwrote the wanted value, if there
    is one.
    """

    def __init__(self, proof: Proof, replay: Replay, name: Naming, mismatch: Mismatch) -> None:
        self._proof, self._replay, self._name, self.mismatch = proof, replay, name, mismatch
        self._value = mismatch.wanted.value
        self._lineage = list(_lineage(mismatch.wanted.definition))
        self.temp = self._lineage[0].temp if self._lineage else NONE
        self._links = list(islice(self._reads(), _COPIES_FOLLOWED))
        if self.temp < NONE and not self._was_saved():
            del self._links[1:]
        self.read, self.loss = self._blame()
        was_there = self.loss or self._holders(mismatch.time)
        self.never_computed = None if was_there else self._never_computed()

    def _reads(self) -> Iterator[_Link]:
        """Yield the wrong read, and then the reads of the copies that brought it what it found."""
        mismatch = self.mismatch
        pos, location, time = mismatch.instruction.pos, mismatch.found.location, mismatch.time
        while location != NONE:
            yield _Link(pos, location, time, written := self._replay.last_write(location, time))
            if not written:
                return
            pos, location, time = written.pos, written.copied_from, written.time

    def _blame(self) -> tuple[_Link, Write | None]:
        """Choose the read to report, and the first write that took the value from its location."""
        losses: list[tuple[_Link, Write]] = []
        for link in self._links:
            if loss := self._loss(link):
                losses.append((link, loss))
            if link.written and link.written.implements:
                break  # the copies before this one belong to another temp
        in_slots = [(link, loss) for link, loss in losses if self._is_slot(link.location)]
        latest_first = sorted(in_slots or losses, key=lambda each: -each[1].time)
        nearest = self._nearest_load()
        slots = [each for each in self._holders(nearest.time) if self._is_slot(each)]
        reloads_another = self._is_slot(nearest.location) and slots and not self._loss(nearest)
        for link, loss in latest_first[:1]:
            if not reloads_another or self._was_just_put(loss):
                return link, loss
        return nearest, None

    def _nearest_load(self) -> _Link:
        """Go back over the copies that only fetch the operand for the failing statement."""
        for link in self._links[:-1]:
            copy = link.written
            if not copy or copy.implements or copy.events != self.mismatch.events:
                return link
        return self._links[-1]

    def _was_just_put(self, loss: Write) -> bool:
        """Tell whether the value was lost right after its load, as if two operands collide."""
        put = self._replay.last_write(loss.location, loss.time)
        return put is not None and not put.implements and put.events == self.mismatch.events

    def _is_slot(self, location: int) -> bool:
        return self._proof.target.unit.is_kanga and location >= machine.FIRST_SLOT

    def _wrote_wanted(self, write: Write) -> bool:
        """Tell whether a write stored the wanted value, and not an older one that is equal."""
        if write.value != self._value or not self._lineage:
            return False
        return not write.carries or write.carries.root == self._lineage[0].root

    def _loss(self, link: _Link) -> Write | None:
        after, write = None, link.written
        while write and not self._wrote_wanted(write):
            after, write = write, self._replay.last_write(link.location, write.time)
        return after if write or self._replay.held(link.location, 0) == self._value else None

    def _holders(self, time: int) -> list[int]:
        replay, holders = self._replay, []
        for location in sorted(replay.writes_to):
            write = replay.last_write(location, time)
            if self._wrote_wanted(write) if write else replay.held(location, time) == self._value:
                holders.append(location)
        return holders

    def _never_computed(self) -> Definition | None:
        """Return the source's definition of the wanted value, if the target never computed that."""
        if not self._lineage or (made := self._lineage[-1]).pos == NONE:
            return None
        writes = islice(self._replay.writes, self.mismatch.time)
        is_matched = any(match.source_pos == made.pos for match in self._replay.matches)
        return None if is_matched or any(each.value == made.value for each in writes) else made

    def breach(self) -> Breach | None:
        if self.loss and self._is_call(self.loss):
            is_saved = self.read.location in (*machine.SAVED_REGISTERS, machine.V0)
            return None if is_saved or self.temp < NONE else Breach.KEPT_ACROSS_CALL
        if self.temp < NONE and not self._was_saved():
            return Breach.NOT_RESTORED
        return None

    def kind(self) -> str:
        if breach := self.breach():
            return breach.value
        if self.temp < NONE:
            return CALLERS_VALUE
        is_by_call = self.loss and self._is_call(self.loss)
        is_saved = self.read.location in machine.SAVED_REGISTERS
        return CALLEES_FAULT if is_by_call and is_saved else "wrong-value"

    def _was_saved(self) -> bool:
        """Tell whether the register was saved in the prologue, and not later for a call."""
        for write in self._replay.writes:
            if write.events or (write.implements and write.implements.pos != NONE):
                break
            if self._wrote_wanted(write) or self._is_restored_from(write):
                return True
        return False

    def _is_restored_from(self, store: Write) -> bool:
        """Tell whether the epilogue reloads what this stored. Then the wrong thing was saved."""
        end, *earlier = self._links
        reload = end.written
        is_last = (
            reload is not None and not reload.implements and reload.events == self.mismatch.events
        )
        is_slot = self._is_slot(store.location) and store.pos != NONE
        return is_last and is_slot and bool(earlier) and earlier[0].written is store

    def _is_call(self, write: Write) -> bool:
        return write.pos != NONE and self._proof.target.code[write.pos].op == Op.CALL

    def __iter__(self) -> Iterator[str]:
        name, mismatch, read = self._name, self.mismatch, self.read
        wanted = self._describe(self._value, self._lineage[0] if self._lineage else None)
        claim = f"{name.place(read.location)} should hold {wanted} here"
        if self.loss:
            yield from self._lost(claim, self.loss)
        else:
            yield from self._never_there(claim)
        if passed_on := [link.pos for link in self._links[: self._links.index(read)]]:
            yield f"from here it is passed on to {name.lines(reversed(passed_on))}"
        if self.temp > NONE:
            yield f"{wanted} is live because {name.source_statement(mismatch.source_pos)} reads it"
        elif self.temp == NONE:
            yield f"it is an operand of {name.source_statement(mismatch.source_pos)}"
        if hint := self._hint():
            yield f"hint: {hint}"

    def _lost(self, claim: str, loss: Write) -> Iterator[str]:
        name, line = self._name, self._name.line(loss.pos)
        loop = ", and a jump leads back here" if loss.pos >= self.read.pos else ""
        if self._is_call(loss):
            yield f"{claim}, but the call at line {line} may destroy it{loop}"
        else:
            yield f"{claim}, but line {line} overwrites it{loop}"
        if put := self._replay.last_write(loss.location, loss.time):
            yield self._put(put)
        if not self._is_call(loss):
            written = self._describe(loss.value, loss.carries, loss.definitions)
            yield f"line {line}, {name.statement(loss.pos)}, puts {written} there"
        yield from self._reload()

    def _reload(self) -> Iterator[str]:
        """Name the store behind a reload, which is at fault if it did not store the value."""
        for pos, location, _, store in self._links[self._links.index(self.read) + 1 :][:1]:
            if self._is_slot(location) and store and store.pos != NONE and not self._is_call(store):
                name = self._name
                yield (
                    f"line {name.line(pos)} loads {name.place(location)}, where "
                    f"line {name.line(store.pos)}, {name.statement(store.pos)}, put something else"
                )

    def _never_there(self, claim: str) -> Iterator[str]:
        name, read, written = self._name, self.read, self.read.written
        value = self._replay.held(read.location, read.time)
        if not written or written.pos == NONE:
            entered = [each for each in self._replay.definitions if each.value == value]
            if entered and entered[0].pos == NONE:
                yield f"{claim}, but may still hold {name.temp(entered[0].temp)} from the entry"
            else:
                yield f"{claim}, but a path to here never writes it"
        elif self._is_call(written) and not written.implements:
            yield f"{claim}, but no line writes it after the call at line {name.line(written.pos)}"
        else:
            passed = range(written.pos + 1, read.pos + 1)
            is_sure = bool(passed) and self._proof.target.labelled.isdisjoint(passed)
            held = self._describe(value, written.carries, written.definitions)
            yield f"{claim}, but {'holds' if is_sure else 'may hold'} {held}"
            yield f"line {name.line(written.pos)}, {name.statement(written.pos)}, wrote that"
        if self.never_computed:
            statement = name.source_statement(self.never_computed.pos)
            yield f"{statement} has no counterpart on the way here"
        yield from self._whereabouts()

    def _whereabouts(self) -> Iterator[str]:
        replay, time = self._replay, self.read.time
        for location in self._holders(time)[::-1][:1]:
            if write := replay.last_write(location, time):
                yield f"{self._put(write)}, where it still is"
            else:
                temp = self._name.temp(self._lineage[-1].temp)
                yield f"{temp} is still in {self._name.place(location)}"
            return
        if last := next(filter(self._wrote_wanted, reversed(replay.writes[:time])), None):
            later = next(each for each in replay.writes_to[last.location] if each.time > last.time)
            yield f"{self._put(last)}, and line {self._name.line(later.pos)} overwrites it there"

    def _put(self, write: Write) -> str:
        name = self._name
        carrier = next((each for each in self._lineage if each is write.carries), None)
        temp = (carrier or self._carrier(write.definitions) or self._lineage[-1]).temp
        copied = "" if temp == self.temp else f" ({name.temp(self.temp)} is a copy of it)"
        place = name.place(write.location)
        return f"line {name.line(write.pos)} put {name.temp(temp)} in {place}{copied}"

    def _carrier(self, definitions: int) -> Definition | None:
        """Return the definition that holds the wanted value once the source has made this many."""
        return next((each for each in self._lineage if each.number < definitions), None)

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
            is_other = given.temp == self.temp and value != self._value
            return ("another value of " if is_other else "") + self._name.temp(given.temp)
        if value and value in self._replay.literals:
            return self._name.literal(self._replay.literals[value])
        return "a value that no temp has"

    def _hint(self) -> str | None:
        loss = self.loss
        if not loss or not self._proof.target.unit.is_kanga:
            return None
        if self.temp < NONE:
            if self._is_slot(loss.location):
                return "a slot that saves a register needs to be left alone until the restore"
            if self._was_saved():
                return f"restore {machine.variable_name(loss.location)} on every way to END"
            return "a procedure must save an s register before it writes it, and restore it"
        if self._is_call(loss):
            if loss.location in machine.SAVED_REGISTERS:
                return "a procedure that this call may reach does not restore that register"
            return "keep it in an s register, or save it before the call and restore it after"
        return self._rivalry(loss.implements) if loss.implements else None

    def _rivalry(self, rival: Definition) -> str | None:
        """Explain why two temps could not share a location."""
        at_entry = rival.pos == NONE
        carrier = self._lineage[-1] if at_entry else self._carrier(rival.number)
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
        return (
            f"nobody reads this value of {winner}, but an unread write still needs a register of "
            f"its own, as {lost} is live {place}"
        )


def _lineage(definition: Definition | None) -> Iterator[Definition]:
    """Yield a definition, and then those that it is a copy of."""
    while definition:
        yield definition
        definition = definition.copied_from
