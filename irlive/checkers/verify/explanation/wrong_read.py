"""Traces a wrong read back to the line that lost the wanted value.

What the read found came to it through a chain of copies. A location on that chain has a *loss* if
it once held the wanted value, and a later write replaced that. The latest loss is blamed, and one
in a slot comes before any in a register. With no loss, the value was never put on the chain.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from irlive.checkers.verify.explanation.diagnostics import CALLEES_FAULT, CALLERS_VALUE, Breach
from irlive.checkers.verify.explanation.replay import (
    Definition,
    Mismatch,
    Replay,
    Write,
    is_transit,
)
from irlive.checkers.verify.proof.checker import Proof
from irlive.checkers.verify.proof.instructions import is_entry_value
from irlive.ir import machine
from irlive.ir.quads import NONE, Op

_COPIES_FOLLOWED = 12
_COPIES_TOLD = 3


class _Link(NamedTuple):
    """One read in the chain of copies that led to the wrong read."""

    pos: int
    location: int
    time: int
    written: Write | None


class WrongRead:
    """The facts about one wrong read. wrong_read_message.py puts them into words.

    `read` is the read to report, and `loss` is the write that overwrote the wanted value, if there
    is one.
    """

    def __init__(self, proof: Proof, replay: Replay, mismatch: Mismatch) -> None:
        self._proof, self._replay, self.mismatch = proof, replay, mismatch
        self.wanted_value = mismatch.wanted.value
        self.lineage = list(_lineage(mismatch.wanted.definition))
        self.temp = self.lineage[0].temp if self.lineage else NONE
        # What is wanted may be the value that the caller left in an s register.
        self.is_callers = is_entry_value(self.temp)
        self.links = list(islice(self._reads(), _COPIES_FOLLOWED))
        if self.is_callers and not self.was_saved():
            del self.links[1:]
        self.read, self.loss = self._blame()
        self.home = self._own_location()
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
        for link in self.links:
            if loss := self._loss(link):
                losses.append((link, loss))
            if link.written and link.written.implements:
                break  # the copies before this one belong to another temp
        in_slots = [(link, loss) for link, loss in losses if self.is_slot(link.location)]
        latest_first = sorted(in_slots or losses, key=lambda each: -each[1].time)
        nearest = self._nearest_load()
        slots = [each for each in self.holders(nearest.time) if self.is_slot(each)]
        reloads_another = self.is_slot(nearest.location) and slots and not self._loss(nearest)
        for link, loss in latest_first[:1]:
            if not reloads_another or self.was_just_put(loss):
                return link, loss
        return nearest, None

    def _nearest_load(self) -> _Link:
        """Go back over the copies that only fetch the operand for the failing statement."""
        for link in self.links[:-1]:
            copy = link.written
            if not copy or copy.implements or copy.events != self.mismatch.events:
                return link
        return self.links[-1]

    def was_just_put(self, loss: Write) -> bool:
        """Tell whether the value was lost right after its load, as if two operands collide."""
        put = self._replay.last_write(loss.location, loss.time)
        return put is not None and not put.implements and put.events == self.mismatch.events

    def is_slot(self, location: int) -> bool:
        return self._proof.target.unit.is_kanga and location >= machine.FIRST_SLOT

    def wrote_wanted(self, write: Write) -> bool:
        """Tell whether a write stored the wanted value, and not an older one that is equal."""
        if write.value != self.wanted_value or not self.lineage:
            return False
        return not write.carries or write.carries.root == self.lineage[0].root

    def _loss(self, link: _Link) -> Write | None:
        after, write = None, link.written
        while write and not self.wrote_wanted(write):
            after, write = write, self._replay.last_write(link.location, write.time)
        return after if write or self._replay.held(link.location, 0) == self.wanted_value else None

    def holders(self, time: int) -> list[int]:
        replay, holders = self._replay, []
        for location in sorted(replay.writes_to):
            write = replay.last_write(location, time)
            if (
                self.wrote_wanted(write)
                if write
                else replay.held(location, time) == self.wanted_value
            ):
                holders.append(location)
        return holders

    def _never_computed(self) -> Definition | None:
        """Return the source's definition of the wanted value, if the target never computed that."""
        if not self.lineage or (made := self.lineage[-1]).pos == NONE:
            return None
        found = self.read.written and self.read.written.carries
        is_stale = found and found.temp == self.temp and made is self.lineage[0]
        if self.holders(self.mismatch.time) and not is_stale:
            return None
        writes = islice(self._replay.writes, self.mismatch.time)
        is_matched = any(match.source_pos == made.pos for match in self._replay.matches)
        is_folded = not is_stale and any(each.value == made.value for each in writes)
        return None if is_matched or is_folded else made

    def breach(self) -> Breach | None:
        if self.loss and self.is_call(self.loss):
            is_saved = self.read.location in (*machine.SAVED_REGISTERS, machine.V0)
            return None if is_saved or self.is_callers else Breach.KEPT_ACROSS_CALL
        if self.is_callers and not self.was_saved():
            return Breach.NOT_RESTORED
        return None

    def kind(self) -> str:
        if breach := self.breach():
            return breach.value
        if self.is_callers:
            return CALLERS_VALUE
        is_by_call = self.loss and self.is_call(self.loss)
        is_saved = self.read.location in machine.SAVED_REGISTERS
        return CALLEES_FAULT if is_by_call and is_saved else "wrong-value"

    def was_saved(self) -> bool:
        """Tell whether the register was saved in the prologue, and not later for a call."""
        for write in self._replay.writes:
            if write.events or (write.implements and write.implements.pos != NONE):
                break
            if self.wrote_wanted(write):
                return True
        return False

    def is_call(self, write: Write) -> bool:
        """Tell whether a write is a side effect of a call, which only Kanga's calls have."""
        target = self._proof.target
        return target.unit.is_kanga and write.pos != NONE and target.code[write.pos].op == Op.CALL

    def _own_location(self) -> int:
        """Return a slot or register that was given the wanted temp, and still has it. Or NONE."""
        for location in reversed(self.holders(self.read.time)):
            write = self._replay.last_write(location, self.read.time)
            if self.temp <= NONE or (write and write.carries is not self.lineage[0]):
                continue
            if self.is_slot(location) and (write or len(self.lineage) == 1):
                return location
            if write and write.implements and not is_transit(self._proof, location):
                return location
        return NONE

    def lacks_reload(self) -> bool:
        """Tell whether a register is read for a temp that lives in a slot, or was saved in one."""
        location, loss = self.read.location, self.loss
        if not self.is_slot(self.home) or self.is_slot(location) or self.was_just_loaded():
            return False
        since = self.read.written.time if self.read.written else 0
        if any(
            each.copied_from == self.home for each in self._replay.writes[since : self.read.time]
        ):
            return False  # it was reloaded, into another register
        if not loss or self.is_call(loss) or is_transit(self._proof, location):
            return True
        # A temp that was reloaded since its store lives in the register again.
        store = self._replay.last_write(self.home, self.read.time)
        since_store = self._replay.writes[store.time if store else 0 : self.read.time]
        return not any(each.copied_from == self.home for each in since_store)

    def was_just_loaded(self) -> bool:
        """Tell whether the temp, or another in its place, was fetched for the failing statement."""
        matches = self._replay.matches
        since = max((each.time for each in matches if each.time < self.read.time), default=NONE)
        return any(
            self.is_slot(write.copied_from)
            and (write.copied_from == self.home or write is self.read.written)
            and not self._is_operand_too(write)
            for write in self._replay.writes[max(since, 0) : self.read.time]
        )

    def _is_operand_too(self, write: Write) -> bool:
        """Tell whether a load fetched the statement's other operand, and no load this one."""
        return write.copied_from != self.home and self.reads_twice()

    def reads_twice(self) -> bool:
        statement = self._proof.target.code[self.read.pos]
        return statement.left == statement.right

    def carrier(self, definitions: int) -> Definition | None:
        """Return the definition that holds the wanted value once the source has made this many."""
        return next((each for each in self.lineage if each.number < definitions), None)

    def reload_of_another(self) -> tuple[int, Write] | None:
        """Return the load that feeds the read, and its store, if no slot got the wanted value."""
        wanted = filter(self.wrote_wanted, self._replay.writes)
        if any(self.is_slot(each.location) for each in wanted):
            return None
        if not (earlier := self.links[self.links.index(self.read) + 1 :]):
            return None
        pos, location, _, store = earlier[0]
        return (pos, store) if store and store.pos != NONE and self.is_slot(location) else None

    def is_lost_below(self) -> bool:
        return self.loss is not None and self.loss.pos >= self.read.pos

    def latest_copies(self) -> list[Write]:
        """Return the last few writes of the wanted value before the read, unless it is in doubt."""
        if self.wanted_value in self._replay.slips:
            return []
        copies = list(filter(self.wrote_wanted, self._replay.writes[: self.read.time]))
        return copies[-_COPIES_TOLD:]


def _lineage(definition: Definition | None) -> Iterator[Definition]:
    """Yield a definition, and then those that it is a copy of."""
    while definition:
        yield definition
        definition = definition.copied_from
