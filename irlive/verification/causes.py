"""From a read of the wrong value back to the write that is to blame."""

from collections import deque
from typing import NamedTuple

from irlive.ir import NONE
from irlive.machine import FIRST_SLOT
from irlive.verification.proof import Proof
from irlive.verification.trace import Anchor, Mismatch, Trace, Write
from irlive.verification.values import Value

_SEARCHED_WALKS = 2000
_WRITES_SHOWN = 4
_RELOAD_REACH = 2  # a statement's two operands are loaded just before it


class Moment(NamedTuple):
    """A point in a walk, with the value that is wanted, as that walk knows it."""

    trace: Trace
    time: int
    wanted: Value | None  # None where the source has yet to make it
    temp: int  # a temp that has it there

    def write(self) -> Write:
        """The one that comes next."""
        return self.trace.writes[self.time]

    def holders(self) -> list[int]:
        held = self.trace.locations_at(self.time)
        return [place for place, value in held.items() if self.wanted and value == self.wanted]

    def exists(self) -> bool:
        return self.wanted in self.trace.start.temps.values() or bool(self.holders())


class Cause(NamedTuple):
    read: Moment
    read_pos: int
    location: int
    passed_on: list[int]  # the positions that carry the value from the read to its use
    written: Moment | None  # just before the last write to the location, if there is one
    around_loop: bool


def find_cause(proof: Proof, trace: Trace, mismatch: Mismatch) -> Cause:
    """Copies that only passed on what they were given are not to blame, and are stepped over."""
    read = Moment(trace, mismatch.time, mismatch.wanted, mismatch.temp)
    pos, location, passed_on = mismatch.kanga_pos, mismatch.location, list[int]()
    while True:
        written = _last_write(proof, read, location)
        around_loop = written is not None and written.write().pos >= pos
        cause = Cause(read, pos, location, passed_on, written, around_loop)
        if not written or written.write().copied_from == NONE or written.write().pos in passed_on:
            return cause
        write = written.write()
        is_junk = not written.trace.temps_holding(write.value)
        is_implied = location not in proof.pair.kanga.code[pos][2:4]
        is_reload = write.copied_from >= FIRST_SLOT and 0 < pos - write.pos <= _RELOAD_REACH
        was_lost_since = written.exists() and not read.holders()
        overwrites = location in written.holders()
        if not is_junk and (overwrites or not (is_implied or is_reload or was_lost_since)):
            return cause
        passed_on = [pos, *passed_on]
        read, pos, location = written, written.write().pos, written.write().copied_from


def first_slip(proof: Proof, trace: Trace, mismatch: Mismatch) -> tuple[Trace, Mismatch]:
    """The wrong operand from which a wrong constant was computed, or else the mismatch itself."""
    seen = set()
    while mismatch.code == "wrong-value":
        moment = Moment(trace, mismatch.time, mismatch.wanted, mismatch.temp)
        written = _last_write(proof, moment, mismatch.location)
        while written and written.write().copied_from != NONE and written not in seen:
            seen.add(written)
            written = _last_write(proof, written, written.write().copied_from)
        if not written or written in seen or written.time not in written.trace.suspicions:
            break
        seen.add(written)
        trace, mismatch = written.trace, written.trace.suspicions[written.time]
    return trace, mismatch


def writes_behind(proof: Proof, moment: Moment, location: int) -> list[Write]:
    """How a location came by what it holds: its last write, and those that this one copied."""
    writes: list[Write] = []
    while location != NONE and len(writes) < _WRITES_SHOWN:
        written = _last_write(proof, moment, location)
        if not written:
            break
        writes.append(written.write())
        moment, location = written, written.write().copied_from
    return writes


def _last_write(proof: Proof, read: Moment, location: int) -> Moment | None:
    """The nearest one on a path along which the location lacks the value."""
    pending, seen = deque([read]), set[Anchor]()
    while pending and len(seen) < _SEARCHED_WALKS:
        moment = pending.popleft()
        trace, wanted = moment.trace, moment.wanted
        for time in reversed(range(moment.time)):
            if trace.writes[time].location == location:
                return moment._replace(time=time)
        carriers = [temp for temp, value in trace.start.temps.items() if value == wanted]
        temp = moment.temp if moment.temp in carriers or not carriers else carriers[-1]
        for earlier in proof.earlier(trace.anchor):
            had = earlier.end.temps.get(temp) if carriers else None
            is_right = carriers and had in (None, earlier.end.locations.get(location))
            if not is_right and earlier.anchor not in seen:
                seen.add(earlier.anchor)
                pending.append(Moment(earlier, len(earlier.writes), had, temp))
    return None


def arrival(proof: Proof, moment: Moment) -> Write | None:
    """The last write that put the wanted value anywhere."""
    seen = set()
    while moment.wanted and moment.trace.anchor not in seen:
        trace = moment.trace
        seen.add(trace.anchor)
        for write in reversed(trace.writes[: moment.time]):
            if write.value == moment.wanted:
                return write
        carriers = [temp for temp, value in trace.start.temps.items() if value == moment.wanted]
        before = [each for each in proof.earlier(trace.anchor) if each.anchor not in seen]
        if not (carriers and before):
            break
        moment = Moment(
            before[0], len(before[0].writes), before[0].end.temps.get(carriers[0]), carriers[0]
        )
    return None
