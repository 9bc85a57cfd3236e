"""The story of a lost value: what was wanted, what is there, who put it there, and what to do."""

from collections.abc import Iterator

from irlive.ir import NONE
from irlive.verification.causes import Cause, Moment, arrival, writes_behind
from irlive.verification.naming import Naming, location_name
from irlive.verification.proof import Proof
from irlive.verification.trace import Mismatch, Trace


class Story:
    def __init__(self, proof: Proof, trace: Trace, mismatch: Mismatch, cause: Cause) -> None:
        self._proof = proof
        self._mismatch = mismatch
        self._cause = cause
        self._name = Naming(proof.pair)
        self._wanted = self._name.wanted(trace, mismatch)
        self._place = location_name(cause.location)

    def __iter__(self) -> Iterator[str]:
        name, mismatch, cause = self._name, self._mismatch, self._cause
        where = name.source_place(mismatch.source_pos)
        claim = f"{self._place} should hold {self._wanted} here ({where}), but "
        loop = ", and a jump leads back here" * cause.around_loop
        if not (written := cause.written):
            yield claim + self._as_entered()
        elif (write := written.write()).value is None:
            yield f"{claim}the call at line {name.line(write.pos)} destroys it{loop}"
        else:
            verb = "holds" if written.trace is cause.read.trace and not loop else "may hold"
            held = name.value(written.trace, write.value, instead_of=mismatch.temp)
            yield f"{claim}{verb} {held}"
            meanwhile = f" while {self._wanted} is live" * written.exists()
            culprit = f"line {name.line(write.pos)}, {name.statement(write.pos)},"
            yield f"{culprit} writes it{meanwhile}{loop}"
            if behind := writes_behind(self._proof, written, write.copied_from):
                yield f"that value came by {name.lines(each.pos for each in reversed(behind))}"
        yield from self._whereabouts()
        if cause.passed_on:
            yield f"from here it is passed on to {name.lines(cause.passed_on)}"
        if mismatch.temp < NONE:
            yield "a procedure must return with the s registers as it found them"
        elif mismatch.temp != NONE:
            reader = name.source_statement(mismatch.source_pos)
            yield f"{self._wanted} is live because {reader} reads it"
        if written and (hint := self._hint(written)):
            yield f"hint: {hint}"

    def _as_entered(self) -> str:
        entry = self._proof.pair.entry
        for temp, value in entry.temps.items():
            if value == entry.locations.get(self._cause.location):
                return f"may still hold {self._name.temp(temp)} from the entry"
        return "a path to here never writes it"

    def _whereabouts(self) -> Iterator[str]:
        cause = self._cause
        holders, write = cause.read.holders(), arrival(self._proof, cause.read)
        if not write and cause.written:
            write = arrival(self._proof, cause.written)
        if write:
            line, place = self._name.line(write.pos), location_name(write.location)
            still = ", where it still is" * (write.location in holders)
            yield f"line {line} put {self._wanted} in {place}{still}"
        if holders and not (write and write.location in holders):
            yield f"{self._wanted} is in {location_name(holders[0])}"

    def _hint(self, written: Moment) -> str | None:
        if not (self._cause.location in written.holders() or self._cause.around_loop):
            return None
        write = written.write()
        if write.value is None:
            return "keep it in an s register, or save it before the call and restore it after"
        if written.temp < NONE:
            return "save an s register before writing it, and restore it from the same slot"
        rivals = [temp for temp in written.trace.temps_holding(write.value) if temp != written.temp]
        if rivals and rivals[0] > NONE and written.exists():
            both = f"{self._name.temp(rivals[0])} and {self._wanted}"
            return f"{both} are both live there, so they need different locations"
        return None
