"""Following both procedures from one anchor to the next: a CJUMP, or the first event after a join.

The source goes first, up to its next event, and then the Kanga. The Kanga may copy as it likes, but
may load and compute only what the source has: anything else could fault.
"""

from itertools import chain, islice, repeat
from typing import NamedTuple

from irlive import machine
from irlive.frames import arguments_misfit
from irlive.ir import COMMUTATIVE, EXITS, NONE, OPERATORS, Literal, Op
from irlive.verification.pair import EVENTS, Pair
from irlive.verification.state import State, callers, passed
from irlive.verification.trace import Anchor, Definition, Guesses, Match, Mismatch, Trace, Write
from irlive.verification.values import CONSTANT, Numbering, Value, constant, plus

_CANDIDATES = 50  # source statements among which a wrong one's counterpart is looked for


class _Operand(NamedTuple):
    variable: int
    value: Value | None  # None in the source, where it is unset and so may be anything


class _Computation(NamedTuple):
    pos: int
    op: int
    operands: tuple[_Operand, _Operand]
    value: Value


class Walk:
    def __init__(self, pair: Pair, anchor: Anchor, state: State, guesses: Guesses) -> None:
        self.trace = Trace(anchor, state)
        self._pair = pair
        self._guesses = guesses
        self._source_pos, self._kanga_pos = anchor
        self._temps, self._locations = self.trace.end
        self._numbering = Numbering(len(pair.translation.procedures))
        self._computed: set[Value] = set()
        self._sizes: set[Value | None] = set()
        self._unmatched: dict[Value, list[_Computation]] = {}  # since the last event
        self._source_has_faulted = False
        self._joined = False
        self._allocations: set[int] = set()
        while self._step():
            self._unmatched.clear()

    def _step(self) -> bool:
        """Go through one event, and say whether the walk goes on."""
        self._run_source()
        op = self._pair.source.code[self._source_pos][0]
        may_drop = op == Op.CJUMP and self._pair.drops_branches and self._may_drop_branch()
        waits = may_drop and self._source_pos not in self._guesses.reversed_branches
        self._run_kanga(waits=waits or (op == Op.HALLOCATE and self._may_drop_block()))
        kanga_op = self._pair.kanga.code[self._kanga_pos][0]
        if op == Op.CJUMP and (may_drop or kanga_op == op):
            self._branch(may_drop)
            return False
        if op == Op.HALLOCATE and self._may_drop_block() and not self._sizes_fit():
            self._define(self._pair.source.code[self._source_pos][1], self._numbering.fresh())
            self._source_pos += 1
            return self._goes_on(Op.HALLOCATE, self._source_pos)
        if op != kanga_op and not (op in EXITS and kanga_op in EXITS):
            self._mismatch("different-statement")
            return False
        self._match(self._source_pos)
        if op in (*EXITS, Op.ERROR, Op.JUMP):  # a JUMP is left where both spin for ever
            if op == Op.RETURN:
                self._return()
            return False
        {Op.PRINT: self._print, Op.HSTORE: self._store, Op.CALL: self._call}.get(
            op, self._allocate
        )()
        self._source_pos += 1
        self._kanga_pos += 1
        return self._goes_on(op, self._source_pos)

    def _goes_on(self, op: int, source_pos: int) -> bool:
        # An anchor would forget that a padded block's address is the allocated one plus a number.
        if op == Op.HALLOCATE and source_pos not in self._allocations:
            self._allocations.add(source_pos)
            return True
        if self._joined:
            self.trace.onward.append((self._source_pos, self._kanga_pos))
        return not self._joined

    # Between events

    def _run_source(self) -> None:
        _, code, targets, joins = self._pair.source
        jumped = set()
        while True:
            pos = self._source_pos
            op, dest = code[pos][:2]
            self.trace.source_path.append(pos)
            self._joined |= pos in joins
            if op in EVENTS or pos in jumped:
                return
            if op == Op.JUMP:
                jumped.add(pos)
            elif op == Op.MOVE:
                self._define(dest, self._source_operands()[1].value)
            elif op != Op.NOOP:
                self._define(dest, self._source_result(op))
            self._source_pos = targets.get(pos, pos + 1)

    def _source_result(self, op: int) -> Value | None:
        operands = first, second = self._source_operands()
        if first.value is None or second.value is None:
            self._source_has_faulted = True
            return None
        value = self._numbering.result(op, first.value, second.value)
        self._computed.add(value)
        if op == Op.HLOAD:  # plain Spiglet makes a statement of adding a negative offset
            self._computed.add(plus(first.value, second.value[1]))
        self._unmatched.setdefault(value, []).append(
            _Computation(self._source_pos, op, operands, value)
        )
        return value

    def _run_kanga(self, *, waits: bool) -> None:
        """If it `waits`, it stops at what the source has yet to compute, and does not object."""
        _, code, targets, joins = self._pair.kanga
        jumped = set()
        while True:
            pos = self._kanga_pos
            op, dest, _, right, literal, _ = code[pos]
            self.trace.kanga_path.append(pos)
            self._joined |= pos in joins
            if op == Op.HALLOCATE and pos not in jumped and self._is_spare_block(dest):
                self._write(dest, self._numbering.fresh())
            elif op in EVENTS or pos in jumped:
                return
            elif op == Op.JUMP:
                jumped.add(pos)
            elif op == Op.HLOAD or op in OPERATORS:
                if not self._kanga_computes(op, dest, waits):
                    return
            elif op != Op.NOOP:
                place = passed(int(literal or 0)) if op == Op.PASSARG else dest
                self._write(place, self._read(right, literal), right)
            self._kanga_pos = targets.get(pos, pos + 1)

    def _kanga_computes(self, op: int, dest: int, waits: bool) -> bool:
        _, _, left, right, literal, _ = self._pair.kanga.code[self._kanga_pos]
        value = self._numbering.result(op, self._read(left), self._read(right, literal))
        if value in self._unmatched:
            self._match(self._take(value, 0).pos)
        elif value not in self._computed and not self._is_excused(op, value):
            if value[0] == CONSTANT:
                self._suspect(op)
            elif waits:
                return False
            else:
                value = self._blame(op) or value
        self._write(dest, value)
        return True

    def _take(self, value: Value, index: int) -> _Computation:
        computations = self._unmatched[value]
        if len(computations) == 1:
            del self._unmatched[value]
        return computations.pop(index)

    def _is_excused(self, op: int, value: Value) -> bool:
        """A sum may be the size or the address for the event at which the source waits."""
        event, _, _, _, literal, _ = self._pair.source.code[self._source_pos]
        first, second = self._source_operands()
        if op in (Op.PLUS, Op.MINUS):
            if event == Op.HALLOCATE and (
                not second.value or _surplus(second.value, value) is not None
            ):
                return True
            if event == Op.HSTORE and (
                not first.value or value == plus(first.value, int(literal or 0))
            ):
                return True
        return self._source_has_faulted

    def _blame(self, op: int) -> Value | None:
        """Report against the likeliest source statement, and go on as if this were its result."""
        if not (likeliest := self._likeliest(op)):
            known = self._temps.values()
            strange = [
                place
                for place, value in self._kanga_operands()
                if value not in known and place != NONE
            ]
            self._mismatch(
                "extra-statement", strange[0] if strange else self._kanga_operands()[0].variable
            )
            return None
        computation, differences = likeliest
        self._take(computation.value, self._unmatched[computation.value].index(computation))
        self._match(computation.pos)
        self.trace.mismatches += differences
        return computation.value

    def _suspect(self, op: int) -> None:
        """Any constant may be computed, but if this one turns out wrong, here is why."""
        if (likeliest := self._likeliest(op)) and likeliest[1]:
            self.trace.suspicions[len(self.trace.writes)] = likeliest[1][0]

    def _likeliest(self, op: int) -> tuple[_Computation, list[Mismatch]] | None:
        ours, candidates = self._kanga_operands(), []
        for each in islice(chain.from_iterable(self._unmatched.values()), _CANDIDATES):
            for order in [ours, ours[::-1]][: (each.op == op) * (1 + (op in COMMUTATIVE))]:
                found = map(self._difference, each.operands, order, repeat(each.pos))
                candidates.append((each, list(filter(None, found))))
        return min(candidates, key=lambda each: (len(each[1]), each[0].pos), default=None)

    # Events

    def _may_drop_branch(self) -> bool:
        condition = self._source_operands()[0].value
        return (
            not condition or condition[0] == CONSTANT or self._pair.is_idle_branch(self._source_pos)
        )

    def _branch(self, may_drop: bool) -> None:
        source, kanga = self._pair.source, self._pair.kanga
        wanted, here, there = self._source_operands()[0], self._source_pos, self._kanga_pos
        ways = [(here + 1, there), (source.targets[here], there)]
        found = self._kanga_operands()[0]
        is_kept = kanga.code[there][0] == Op.CJUMP
        if may_drop:
            self.trace.doubtful_branch = here
            is_kept &= (wanted.value == found.value) != (here in self._guesses.reversed_branches)
        if is_kept:
            self._match(here)
            self._require(wanted, found)
            ways = [(here + 1, there + 1), (source.targets[here], kanga.targets[there])]
        if may_drop and not wanted.value:
            return  # the source faults here
        if may_drop and wanted.value and wanted.value[0] == CONSTANT:
            del ways[wanted.value[1] == 1]
        self.trace.onward += ways

    def _print(self) -> None:
        self._require(self._source_operands()[1], self._kanga_operands()[1])

    def _store(self) -> None:
        (base, value), (found_base, found_value) = self._source_operands(), self._kanga_operands()
        offset = int(self._pair.source.code[self._source_pos][4] or 0)
        found_offset = int(self._pair.kanga.code[self._kanga_pos][4] or 0)
        assert found_base.value
        if base.value and plus(base.value, offset) != plus(found_base.value, found_offset):
            self._require(base, found_base)
            self._require(_Operand(NONE, constant(offset)), _Operand(NONE, constant(found_offset)))
        self._require(value, found_value)
        self._numbering.memory_changes()

    def _may_drop_block(self) -> bool:
        dest, sets = self._pair.source.code[self._source_pos][1], self._pair.source.analysis.sets
        return self._pair.spare_blocks < 0 and dest not in sets.live_out(self._source_pos)

    def _is_spare_block(self, dest: int) -> bool:
        """One that the Kanga never uses, of a size that cannot fault unless the source does."""
        pair = self._pair
        if pair.spare_blocks <= 0 or dest in pair.kanga.analysis.sets.live_out(self._kanga_pos):
            return False
        size, (event, temp, *_) = (
            self._kanga_operands()[1].value,
            pair.source.code[self._source_pos],
        )
        if event == Op.HALLOCATE and self._sizes_fit():
            return temp in pair.source.analysis.sets.live_out(self._source_pos)
        return size in self._sizes or _surplus(constant(0), size) is not None

    def _sizes_fit(self) -> bool:
        if self._pair.kanga.code[self._kanga_pos][0] != Op.HALLOCATE:
            return False
        return (
            _surplus(self._source_operands()[1].value, self._kanga_operands()[1].value) is not None
        )

    def _allocate(self) -> None:
        wanted, found = self._source_operands()[1], self._kanga_operands()[1]
        surplus = _surplus(wanted.value, found.value)
        if surplus is None:
            self._require(wanted, found)
        self.trace.enlarges_blocks |= bool(surplus)
        self._sizes.add(found.value)
        block = self._numbering.fresh()
        start = plus(block, surplus if surplus and self._guesses.padded else 0)
        self._computed.add(start)
        self._define(self._pair.source.code[self._source_pos][1], start)
        self._write(self._pair.kanga.code[self._kanga_pos][1], block)

    def _call(self) -> None:
        translation, target = self._pair.translation, self._source_operands()[1]
        _, dest, _, _, _, args = self._pair.source.code[self._source_pos]
        self._require(target, self._kanga_operands()[1])
        callee = translation.procedure_at(target.value)
        for index, temp in enumerate(
            args[: callee.params if callee else translation.most_arguments_read]
        ):
            extra = machine.stack_arguments(index + 1)
            self._require_in(passed(extra) if extra else machine.argument_location(index), temp)
        pending = tuple(location for location in self._locations if location < NONE)
        highest = passed(min(pending, default=NONE))
        receiver = translation.matched.get(callee.name) if callee else None
        if (
            arguments_misfit(receiver, highest)
            if receiver
            else highest > machine.stack_arguments(len(args))
        ):
            self._mismatch("surplus-argument", location=passed(highest))
        self._numbering.memory_changes()
        self._destroy((*machine.DESTROYED_BY_CALL, *pending))
        self._define(dest, result := self._numbering.fresh())
        self._write(machine.V0, result)

    def _return(self) -> None:
        self._require(self._source_operands()[1], _Operand(machine.V0, self._read(machine.V0)))
        for temp in self._pair.callers_values:
            self._require_in(callers(temp), temp)

    # Reading, writing and recording

    def _source_operands(self) -> tuple[_Operand, _Operand]:
        _, _, left, right, literal, _ = self._pair.source.code[self._source_pos]
        if right != NONE:
            second = self._temps.get(right)
        elif isinstance(literal, int):
            second = constant(literal)
        else:  # the address of a procedure that does not exist is of no use, like an unset value
            second = self._pair.translation.source_names.get(literal or "")
        return _Operand(left, self._temps.get(left)), _Operand(right, second)

    def _kanga_operands(self) -> tuple[_Operand, _Operand]:
        _, _, left, right, literal, _ = self._pair.kanga.code[self._kanga_pos]
        return _Operand(left, self._read(left)), _Operand(right, self._read(right, literal))

    def _read(self, location: int, literal: Literal = None) -> Value:
        if location != NONE:
            return self._locations.get(location) or self._numbering.fresh()
        if isinstance(literal, int):
            return constant(literal)
        return self._pair.translation.kanga_names.get(literal or "") or self._numbering.fresh()

    def _define(self, temp: int, value: Value | None) -> None:
        self.trace.definitions.append(Definition(self._source_pos, temp, value))
        if value:
            self._temps[temp] = value
        else:
            self._temps.pop(temp, None)

    def _write(self, location: int, value: Value, copied_from: int = NONE) -> None:
        self.trace.writes.append(Write(self._kanga_pos, location, value, copied_from))
        self._locations[location] = value

    def _destroy(self, locations: tuple[int, ...]) -> None:
        for location in locations:
            self.trace.writes.append(Write(self._kanga_pos, location, None))
            self._locations.pop(location, None)

    def _require_in(self, location: int, temp: int) -> None:
        self._require(
            _Operand(temp, self._temps.get(temp)), _Operand(location, self._read(location))
        )

    def _require(self, wanted: _Operand, found: _Operand) -> None:
        if mismatch := self._difference(wanted, found, self._source_pos):
            self.trace.mismatches.append(mismatch)

    def _difference(self, wanted: _Operand, found: _Operand, source_pos: int) -> Mismatch | None:
        if wanted.value in (None, found.value):
            return None
        code = "wrong-literal" if found.variable == NONE else "wrong-value"
        place = source_pos, self._kanga_pos, len(self.trace.writes)
        return Mismatch(code, *place, *wanted, found.variable)

    def _mismatch(self, code: str, location: int = NONE) -> None:
        place = self._source_pos, self._kanga_pos, len(self.trace.writes)
        self.trace.mismatches.append(Mismatch(code, *place, location=location))

    def _match(self, source_pos: int) -> None:
        self.trace.matches.append(Match(source_pos, self._kanga_pos, len(self.trace.writes)))


def _surplus(size: Value | None, larger: Value | None) -> int | None:
    """By how many bytes, in whole words, one size is larger; None unless it surely is as large."""
    if not size or not larger or size[0] != larger[0]:
        return None
    surplus = larger[1] - size[1]
    return surplus if surplus >= 0 and surplus % machine.WORD_BYTES == 0 else None
