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
    is_transit,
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
        self._home = self._own_location()
        self.never_computed = None if self.loss else self._never_computed()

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
        found = self.read.written and self.read.written.carries
        is_stale = found and found.temp == self.temp and made is self._lineage[0]
        if self._holders(self.mismatch.time) and not is_stale:
            return None
        writes = islice(self._replay.writes, self.mismatch.time)
        is_matched = any(match.source_pos == made.pos for match in self._replay.matches)
        is_folded = not is_stale and any(each.value == made.value for each in writes)
        return None if is_matched or is_folded else made

    def copies(self) -> list[int]:
        """Return the positions of the statements that moved the wanted or the found value."""
        writes = [self.loss, self._latest_copy(), *(link.written for link in self._links)]
        writes += [self._replay.last_write(each, self.read.time) for each in self.locations()]
        equal = [each for each in self._replay.writes if each.value == self._value]
        writes += equal[-_COPIES_FOLLOWED:]
        return [each.pos for each in writes if each and each.pos != NONE]

    def locations(self) -> list[int]:
        """Return where the wanted value was looked for, and where it was put."""
        latest = [each.location for each in [self._latest_copy()] if each]
        return [*(link.location for link in self._links), *self._holders(self.read.time), *latest]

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
        if not self._lineage and self._value not in self._replay.literals:
            wanted = "the value that the source uses"
        claim = f"{name.place(read.location)} should hold {wanted} here"
        if self._lacks_reload():
            yield from self._not_reloaded(claim)
        elif self.loss:
            yield from self._lost(claim, self.loss)
        else:
            yield from self._never_there(claim)
        if passed_on := [link.pos for link in self._links[: self._links.index(read)]]:
            yield f"from here it is passed on to {name.lines(reversed(passed_on))}"
        reader = name.source_statement(mismatch.source_pos)
        if name.is_users(self.temp):
            yield f"{wanted} is live because {reader} reads it"
        elif self.temp >= NONE:
            yield f"it is an operand of {reader}"

    def _own_location(self) -> int:
        """Return a slot or register that was given the wanted temp, and still has it. Or NONE."""
        for location in reversed(self._holders(self.read.time)):
            write = self._replay.last_write(location, self.read.time)
            if self.temp <= NONE or (write and write.carries is not self._lineage[0]):
                continue
            if self._is_slot(location) and (write or len(self._lineage) == 1):
                return location
            if write and write.implements and not is_transit(self._proof, location):
                return location
        return NONE

    def _lacks_reload(self) -> bool:
        """Tell whether a register is read for a temp that lives in a slot, or was saved in one."""
        location, loss = self.read.location, self.loss
        if not self._is_slot(self._home) or self._is_slot(location) or self._was_just_loaded():
            return False
        since = self.read.written.time if self.read.written else 0
        if any(
            each.copied_from == self._home for each in self._replay.writes[since : self.read.time]
        ):
            return False  # it was reloaded, into another register
        if not loss or self._is_call(loss) or is_transit(self._proof, location):
            return True
        # The register only served to spill the other temp. A caller's save comes later.
        following = self._replay.writes[loss.time + 1 : loss.time + 2]
        return any(
            each.copied_from == location and self._is_slot(each.location) for each in following
        )

    def _was_just_loaded(self) -> bool:
        """Tell whether the temp, or another in its place, was fetched for the failing statement."""
        matches = self._replay.matches
        since = max((each.time for each in matches if each.time < self.read.time), default=NONE)
        return any(
            self._is_slot(write.copied_from)
            and (write.copied_from == self._home or write is self.read.written)
            and not self._is_operand_too(write)
            for write in self._replay.writes[max(since, 0) : self.read.time]
        )

    def _is_operand_too(self, write: Write) -> bool:
        """Tell whether a load fetched the statement's other operand, and no load this one."""
        return write.copied_from != self._home and self._reads_twice()

    def _reads_twice(self) -> bool:
        statement = self._proof.target.code[self.read.pos]
        return statement.left == statement.right

    def _not_reloaded(self, claim: str) -> Iterator[str]:
        name, written = self._name, self.read.written
        yield f"{claim}, but it is still in {name.place(self._home)}, and was not reloaded"
        if store := self._replay.last_write(self._home, self.read.time):
            yield self._put(store)
        if self.loss and self._is_call(self.loss):
            yield f"the call at {name.line(self.loss.pos)} may destroy the register"
        elif written and written.pos != NONE and not self._is_call(written):
            yield f"{self._puts(written)} in {name.place(written.location)}"

    def _lost(self, claim: str, loss: Write) -> Iterator[str]:
        line = self._name.line(loss.pos)
        loop = ", and a jump leads back here" if loss.pos >= self.read.pos else ""
        if self._is_call(loss):
            yield f"{claim}, but the call at {line} may destroy it{loop}"
        else:
            yield f"{claim}, but {line} overwrites it{loop}"
        if put := self._replay.last_write(loss.location, loss.time):
            yield self._put(put)
        if not self._is_call(loss):
            yield f"{self._puts(loss)} there"
        if (latest := self._latest_copy()) and latest.location != loss.location:
            yield self._whereabouts(latest)
        elif self._home != NONE:
            yield f"{self._name.temp(self.temp)} is still in {self._name.place(self._home)}"
        yield from self._reload()

    def _reload(self) -> Iterator[str]:
        """Name the store behind a reload. It is a suspect only if no slot got the wanted value."""
        name, writes = self._name, self._replay.writes
        for pos, location, _, store in self._links[self._links.index(self.read) + 1 :][:1]:
            if not store or store.pos == NONE or not self._is_slot(location):
                return
            if not any(self._is_slot(each.location) for each in filter(self._wrote_wanted, writes)):
                yield f"{name.line(pos)} loads {name.place(location)}, where {self._puts(store)}"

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
            yield f"{claim}, but no line writes it after the call at {name.line(written.pos)}"
        else:
            passed = range(written.pos + 1, read.pos + 1)
            is_sure = bool(passed) and self._proof.target.labelled.isdisjoint(passed)
            held = self._describe(value, written.carries, written.definitions)
            yield f"{claim}, but {'holds' if is_sure else 'may hold'} {held}"
            yield f"{name.line(written.pos)}, {name.statement(written.pos)}, wrote that"
        if self.never_computed:
            yield self._no_counterpart(self.never_computed)
        if latest := self._latest_copy():
            yield self._whereabouts(latest)
        elif holders := self._holders(read.time):
            yield f"{name.temp(self._lineage[-1].temp)} is still in {name.place(holders[-1])}"

    def _no_counterpart(self, definition: Definition) -> str:
        name, matches = self._name, self._replay.matches
        text = f"{name.source_statement(definition.pos)} has no counterpart on the way here"
        earlier = [each.pos for each in matches if each.source_time <= definition.number]
        later = [each.pos for each in matches if each.source_time > definition.number]
        bounds = [f"after {name.line(pos)}" for pos in earlier[-1:]]
        bounds += [f"before {name.line(pos)}" for pos in later[:1]]
        return f"{text}; it belongs {' and '.join(bounds)}" if bounds else text

    def _latest_copy(self) -> Write | None:
        """Return the last write of the wanted value before the read."""
        earlier = reversed(self._replay.writes[: self.read.time])
        return next((each for each in earlier if self._wrote_wanted(each)), None)

    def _whereabouts(self, put: Write) -> str:
        later = (each for each in self._replay.writes_to[put.location] if each.time > put.time)
        overwrite = next(later, None)
        if overwrite and overwrite.time < self.read.time:
            return f"{self._put(put)}, and {self._name.line(overwrite.pos)} overwrites it there"
        return f"{self._put(put)}, where it still is"

    def _puts(self, write: Write) -> str:
        value = self._describe(write.value, write.carries, write.definitions)
        return f"{self._name.line(write.pos)}, {self._name.statement(write.pos)}, puts {value}"

    def _put(self, write: Write) -> str:
        name = self._name
        carrier = next((each for each in self._lineage if each is write.carries), None)
        if not self._lineage:
            return f"{name.line(write.pos)} put it in {name.place(write.location)}"
        temp = (carrier or self._carrier(write.definitions) or self._lineage[-1]).temp
        is_copy = temp != self.temp and name.is_users(self.temp)
        copied = f" ({name.temp(self.temp)} is a copy of it)" if is_copy else ""
        place = name.place(write.location)
        return f"{name.line(write.pos)} put {name.temp(temp)} in {place}{copied}"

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
            is_other = (
                given.temp in (self.temp, self._name.copied_temp(self.temp))
                and value != self._value
            )
            is_other &= self._name.is_users(given.temp) or given.temp < NONE
            return ("another value of " if is_other else "") + self._name.temp(given.temp)
        if value and value in self._replay.literals:
            return self._name.literal(self._replay.literals[value])
        return "a value that no temp has"

    def hint(self) -> str | None:
        """Name the cause, but only where the path shows that it is the real one."""
        loss = self.loss
        if loss and self._is_changed_operand(loss):
            temp = self._name.var(self.temp)
            return f"{temp} is read before the operand that changes it, so copy it first"
        if not loss or not self._proof.target.unit.is_kanga or self._lacks_reload():
            return None
        if self._reads_twice() and self._is_slot(loss.copied_from) and self._was_just_put(loss):
            return f"both operands are loaded into {self._name.place(loss.location)}"
        if self.temp < NONE:
            if self._is_slot(loss.location):
                return "a slot that saves a register needs to be left alone until the restore"
            if not self._was_saved():
                return "a procedure must save an s register before it writes it, and restore it"
            if self.read.written and self._is_slot(self.read.written.copied_from):
                return None  # it is restored, but from a slot that lacks it
            return f"restore {machine.variable_name(loss.location)} on every way to END"
        if self._is_call(loss):
            if loss.location in machine.SAVED_REGISTERS:
                return "a procedure that this call may reach does not restore that register"
            return "keep it in an s register, or save it before the call and restore it after"
        has_own_register = self._home != NONE and not self._is_slot(self._home)
        is_scratch = self._home != NONE and self._was_just_loaded()
        if loss.implements and not (has_own_register or is_scratch):
            return self._rivalry(loss.implements)
        return None

    def _is_changed_operand(self, loss: Write) -> bool:
        """Tell whether Piglet read a temp before a later operand set it, and the target after."""
        copied = self._name.copied_temp(self.temp)
        return loss.implements is not None and loss.implements.temp == copied != NONE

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
        if not self._name.is_users(rival.temp):
            return None
        return (
            f"nobody reads this value of {winner}, but an unread write still needs a register of "
            f"its own, as {lost} is live {place}"
        )


def _lineage(definition: Definition | None) -> Iterator[Definition]:
    """Yield a definition, and then those that it is a copy of."""
    while definition:
        yield definition
        definition = definition.copied_from
