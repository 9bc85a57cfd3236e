"""Writes random Piglet procedures that end soon, and that print enough for a lost value to show."""

from collections.abc import Callable
from itertools import count

from irlive.fuzz.generate.expressions import (
    FLAG_OFFSET,
    SPARE_OFFSET,
    Callee,
    Cost,
    Expressions,
    Kind,
)
from irlive.fuzz.generate.plan import Plan, RandomSource
from irlive.fuzz.unusual import Trait
from irlive.ir.reading.words import OPERATOR_WORDS, PIGLET_STATEMENTS

_WORK = 4000  # for the whole program; the Piglet interpreters' heap has 10,000 bytes
_DEEPEST = 3
_LONG = 45  # statements, after which only plain ones follow; some passes take cubic time
_LONG_BODY = 25  # statements, before they are lowered
_MOST_RECURSION = 3
_RESULTS = (*[Kind.NUMBER] * 8, *[Kind.FLAG] * 3, Kind.BLOCK, Kind.OBJECT, Kind.SIZE, Kind.CODE)
# The kind of statement that shows each of these traits.
_STATEMENT_FOR = {
    Trait.SELF_COPY: "self_copy",
    Trait.BRANCH_BACK: "do_while",
    Trait.UNREACHABLE: "unreachable",
    Trait.UNUSED_LABEL: "unused_label",
    Trait.ODD_CONDITION: "odd_branch",
    Trait.CHANGED_OPERAND: "store",
    Trait.SHARED_LABEL: "if",
    Trait.FINAL_ERROR: "labelled_error",
    Trait.ADDRESS_OPERAND: "spare_store",
    Trait.PRINT_IN_OPERAND: "call",
    Trait.READ_FIRST: "carrying_loop",
}


def write_procedures(plan: Plan, rng: RandomSource) -> list[str]:
    """Return the procedures, MAIN first. Each calls only itself and those written before it."""
    table = [f"P{number}_run" for number in range(1, plan.focus.callees + 1)]
    never_called = ["P0_unused"] if table and rng.chance(0.1) else []
    labels, callees, texts = count(), list[Callee](), list[str]()

    def new_writer() -> _Writer:
        values = Expressions(plan, rng, table, callees.copy(), _WORK // (len(table) + 1))
        if Trait.SHARED_LABEL not in plan.traits:
            values.labels = labels
        return _Writer(plan, rng, values)

    for name in (*table, *never_called):
        callee, text = new_writer().procedure(name, may_recurse=name in table)
        callees += [callee] if name in table else []
        texts.append(text)
    return [new_writer().main(callees), *rng.shuffled(texts)]


def _flat_statements(text: str) -> int:
    """Estimate how many statements some Piglet has once it is lowered."""
    return sum(word in PIGLET_STATEMENTS or word in OPERATOR_WORDS for word in text.split())


class _Writer:
    """Writes one procedure. The method for each kind of statement returns its text."""

    def __init__(self, plan: Plan, rng: RandomSource, values: Expressions) -> None:
        self._plan, self._rng, self._values = plan, rng, values
        self._kinds = plan.focus.statements.split()
        self._kinds += [kind for trait, kind in _STATEMENT_FOR.items() if trait in plan.traits]
        self._spent: list[str] = []  # variables that will not be read again
        self._depth = self._length = 0
        self._recursion: Callee | None = None  # itself, until it has called itself

    def main(self, callees: list[Callee]) -> str:
        values, rng, focus = self._values, self._rng, self._plan.focus
        if self._plan.has_empty_main():
            return "MAIN END"
        is_brief = callees and rng.chance(0.7)  # as most are
        parts = [self._declared(Kind.OBJECT, values.computed(Kind.OBJECT, 0))] if callees else []
        if not is_brief:
            parts += self._variables(rng.between(*focus.variables))
            parts += [self._statement() for _ in range(rng.between(*focus.length))]
        for callee in reversed(callees):
            if callee.name not in values.called:
                parts.append(self._shown(values.call(callee, 0), callee.result))
        parts += self._show_variables()
        if values.sometimes(Trait.FINAL_ERROR, 1):
            parts.append("ERROR")
        elif rng.chance(0.15):
            parts += [self._check(fails=True), self._print()]
        return f"MAIN {' '.join(parts)} END"

    def procedure(self, name: str, *, may_recurse: bool) -> tuple[Callee, str]:
        values, rng, focus = self._values, self._rng, self._plan.focus
        returned = (
            Kind.UNREAD if values.sometimes(Trait.ADDRESS_OPERAND, 0.5) else rng.pick(_RESULTS)
        )
        callee = Callee(name, self._parameters(), returned)
        is_getter = focus.callees > 1 and not self._plan.least_statements and rng.chance(0.2)
        parts = self._take(callee.parameters, may_write=not is_getter)
        if values.sometimes(Trait.CALL_BY_NAME, 0.7) and (other := values.affordable_callee()):
            parts.append(self._shown(values.call(other, 0), other.result))  # perhaps as the first
        if Kind.COUNTER in callee.parameters and not is_getter:
            if may_recurse and "recurse" in self._kinds:
                self._recursion, values.times = callee, _MOST_RECURSION
            else:
                parts.insert(0, self._opening_loop())
        if not is_getter:
            parts += self._variables(rng.between(*focus.variables))
            parts += [self._statement() for _ in range(rng.between(*focus.length))]
            parts += [self._loop(_LONG_BODY)] if self._plan.has_a_long_loop() else []
            lacking = self._plan.least_statements - sum(map(_flat_statements, parts))
            while lacking > 0:
                parts.append(self._statement())
                lacking -= _flat_statements(parts[-1])
            parts += [self._recurse()] if self._recursion else []
            parts += self._show_variables()
            parts += [self._if()] if rng.chance(0.2) else []
        result = self._result(callee.result)
        text = f"{name} [ {len(callee.parameters)} ] BEGIN {' '.join(parts)} RETURN {result} END"
        jumps = values.own_jumps + values.callees_jumps + 2 * values.times
        return callee._replace(cost=Cost(values.work, jumps)), text

    def _result(self, kind: Kind) -> str:
        if kind is Kind.UNREAD:
            return self._values.address()
        if kind is Kind.NUMBER and self._values.sometimes(Trait.LITERAL_OPERAND, 0.5):
            return str(self._values.number())
        if (callee := self._values.affordable_callee(kind)) and self._rng.chance(0.4):
            return self._values.call(callee, 0)
        return self._values.value(kind, self._rng.pick([0, 0, 2]))

    def _parameters(self) -> tuple[Kind, ...]:
        if self._values.sometimes(Trait.NO_PARAMETER, 0.6):
            return ()
        rng, unread_share = self._rng, self._rng.pick([0, 0.2, 0.5])
        kinds = [
            Kind.UNREAD if rng.chance(unread_share) else rng.pick([*[Kind.NUMBER] * 7, Kind.FLAG])
            for _ in range(rng.between(*self._plan.focus.params))
        ]
        if kinds and rng.chance(0.6 if {"recurse", "loop"} & set(self._kinds) else 0.1):
            kinds[0] = Kind.COUNTER
        return Kind.OBJECT, *kinds

    def _take(self, parameters: tuple[Kind, ...], *, may_write: bool) -> list[str]:
        """Make variables of the parameters. Some whose value is not read are written first."""
        values, statements = self._values, []
        for index, kind in enumerate(parameters):
            temp = f"TEMP {index}"
            if kind is Kind.UNREAD and may_write and self._rng.chance(0.4):
                statements.append(self._declared(Kind.NUMBER, str(values.number()), temp))
            elif kind not in (Kind.UNREAD, Kind.COUNTER):
                values.variables[kind].append(temp)
                values.writable += [temp] if kind is Kind.NUMBER else []
        return statements

    def _declared(self, kind: Kind, value: str, temp: str = "") -> str:
        self._values.variables[kind].append(temp := temp or self._values.temp())
        if kind in (Kind.NUMBER, Kind.BLOCK):
            self._values.writable.append(temp)
        return f"MOVE {temp} {value}"

    def _variables(self, numbers: int) -> list[str]:
        """Set variables of every kind, in a random order, so that any kind may be spilled."""
        values, rng, statements = self._values, self._rng, []
        others = [Kind.BLOCK] if {"store", "new_block"} & set(self._kinds) else []
        others += [kind for kind in (Kind.BLOCK, Kind.FLAG, Kind.SIZE) if rng.chance(0.5)]
        if values.affordable_callee() and rng.chance(0.5):
            others.append(Kind.CODE)
        for kind in rng.shuffled([Kind.NUMBER] * numbers + others):
            is_constant = kind is Kind.NUMBER and rng.chance(0.7)
            value = str(values.number()) if is_constant else values.computed(kind, 0)
            statements.append(self._declared(kind, value))
        if (objects := values.variables[Kind.OBJECT]) and rng.chance(0.5):
            field = values.temp()
            self._declared(Kind.NUMBER, "", field)
            statements.append(f"HLOAD {field} {rng.pick(objects)} {self._plan.field_offset}")
        return statements

    def _show_variables(self) -> list[str]:
        """Print variables. Any that are left out die earlier, perhaps within a loop."""
        share, variables = self._rng.pick([0.5, 1, 1]), self._values.variables
        # By now a spent variable's register has most likely been given to one of those.
        unread = [f"MOVE {temp} {self._values.number()}" for temp in self._spent]
        # Printing a block takes a temp. Without that, the last temp is set when most are live.
        kinds = [Kind.NUMBER, Kind.FLAG, *([Kind.BLOCK] if self._rng.chance(0.6) else [])]
        shown = [(temp, kind) for kind in kinds for temp in variables[kind]]
        kept = [each for each in self._rng.shuffled(shown) if self._rng.chance(share)]
        return unread + [self._shown(*each) for each in kept]

    def _shown(self, value: str, kind: Kind) -> str:
        """Print a value, or the numbers that it leads to."""
        if kind in (Kind.NUMBER, Kind.FLAG, Kind.SIZE):
            return f"PRINT {value}"
        temp, word = self._values.temp(), self._values.temp()
        offsets = {Kind.BLOCK: [0, 4], Kind.OBJECT: [self._plan.field_offset]}.get(kind, [])
        if value.startswith("TEMP"):
            return " ".join(f"HLOAD {word} {value} {offset} PRINT {word}" for offset in offsets)
        return f"MOVE {temp} {value} {self._shown(temp, kind)}"

    def _statement(self) -> str:
        branching: dict[str, Callable[[], str]] = {
            "if": self._if,
            "both_arms": self._both_arms,
            "constant_branch": lambda: self._if(self._values.literal(self._rng.below(2))),
            "odd_branch": lambda: self._if(self._values.literal(self._rng.between(2, 9))),
            "chain": self._chain,
            "loop": self._loop,
            "carrying_loop": self._carrying_loop,
            "do_while": self._do_while,
            "check": self._check,
            "unreachable": self._unreachable,
            "labelled_error": self._labelled_error,
            "recurse": self._recurse,
        }
        straight: dict[str, Callable[[], str]] = {
            "print": self._print,
            "unread": self._unread,
            "call": self._call,
            "store": self._store,
            "spare_store": self._spare_store,
            "new_block": self._new_block,
            "self_copy": self._self_copy,
            "unused_label": lambda: f"{self._values.label()} NOOP",
            "noop": lambda: "NOOP",
        }
        kind = self._rng.pick(self._kinds)
        is_long = self._length > _LONG and not self._plan.least_statements
        if is_long or not self._values.can_afford(100):
            plain = self._values.value(Kind.NUMBER, 0)
            return self._assign(plain) if self._rng.chance(0.5) else f"PRINT {plain}"
        before = self._length
        if kind in branching and self._depth < _DEEPEST:
            text = branching[kind]()
        elif kind in straight:
            text = straight[kind]()
        else:
            text = self._assign(self._values.computed(Kind.NUMBER, 1))
        self._length = before + _flat_statements(text)
        return text

    def _block(self, last: Callable[[], str] | None = None, most: int = 2) -> str:
        """Write a few nested statements. A variable that they first set is not used after them."""
        values = self._values
        known = {kind: temps.copy() for kind, temps in values.variables.items()}
        writable = values.writable.copy()
        self._depth += 1
        statements = [self._statement() for _ in range(self._rng.between(most - 1, most))]
        statements += [last()] if last else []
        self._depth -= 1
        values.variables.clear()
        values.variables.update(known)
        values.writable = writable
        return " ".join(statements)

    def _assign(self, value: str, kind: Kind = Kind.NUMBER) -> str:
        values, rng = self._values, self._rng
        targets = [temp for temp in values.variables[kind] if temp in values.writable]
        operands = [temp for temp in targets if f"{temp} " in f"{value} "]
        if not targets or rng.chance(0.2):
            return self._declared(kind, value)
        target = rng.pick(operands if operands and rng.chance(0.4) else targets)
        if value.removesuffix(" END").endswith(target) and value.split()[0] in ("TEMP", "BEGIN"):
            return self._declared(kind, value)  # it might be a copy of a temp to itself
        return f"MOVE {target} {value}"

    def _print(self) -> str:
        return f"PRINT {self._values.value(Kind.NUMBER, 2)}"

    def _self_copy(self) -> str:
        temps = self._values.writable
        return f"MOVE {(temp := self._rng.pick(temps))} {temp}" if temps else self._print()

    def _unread(self) -> str:
        """Write a value that nobody reads, perhaps to a variable that has been read before."""
        values, rng = self._values, self._rng
        callee = values.affordable_callee() if rng.chance(0.3) else None
        value = values.call(callee, 0) if callee else values.computed(Kind.NUMBER, 0)
        numbers = [temp for temp in values.variables[Kind.NUMBER] if temp in values.writable]
        if not self._depth and len(numbers) > 2 and rng.chance(0.5):
            self._spent.append(temp := numbers[rng.below(2)])
            values.variables[Kind.NUMBER].remove(temp)
            values.writable.remove(temp)
        temp = rng.pick(self._spent) if self._spent and rng.chance(0.6) else values.temp()
        if values.variables[Kind.BLOCK] and rng.chance(0.15):
            return f"HLOAD {temp} {values.value(Kind.BLOCK, 0)} 0"
        return f"MOVE {temp} {value}"

    def _call(self) -> str:
        if not (callee := self._values.affordable_callee()):
            return self._print()
        call = self._values.call(callee, self._rng.below(2))
        return (
            self._shown(call, callee.result)
            if self._rng.chance(0.2)
            else self._assign(call, callee.result)
        )

    def _store(self) -> str:
        values, roll = self._values, self._rng.fraction()
        if roll < 0.1 and (objects := values.variables[Kind.OBJECT]):
            return f"HSTORE {self._rng.pick(objects)} {FLAG_OFFSET} {values.value(Kind.FLAG, 1)}"
        if roll < 0.3:
            return self._spare_store()
        address, offset = values.word(1)
        if values.variables[Kind.BLOCK] and values.sometimes(Trait.CHANGED_OPERAND, 0.7):
            address, offset = self._rng.pick(values.variables[Kind.BLOCK]), 0
        elif roll < 0.6 and (callee := values.affordable_callee(Kind.NUMBER)):  # a[f() * 0] = f()
            index = f"TIMES {values.call(callee, 0)} {values.literal(0)}"
            return f"HSTORE PLUS {address} {index} {offset} {values.call(callee, 0)}"
        value = values.after(address, Kind.BLOCK, values.value(Kind.NUMBER, 2))
        return f"HSTORE {address} {offset} {value}"

    def _spare_store(self) -> str:
        if not (objects := self._values.variables[Kind.OBJECT]):
            return self._print()
        value = self._values.value(Kind.UNREAD, 1)
        return f"HSTORE {self._rng.pick(objects)} {SPARE_OFFSET} {value}"

    def _new_block(self) -> str:
        return self._assign(self._values.computed(Kind.BLOCK, 1), Kind.BLOCK)

    def _if(self, condition: str = "", last: Callable[[], str] | None = None) -> str:
        """Write an if. With `last` it has two arms, which both end in what that writes."""
        if (
            not condition
            and self._rng.chance(0.5)
            and (test := self._values.affordable_callee(Kind.FLAG))
        ):
            condition = self._values.call(test, 0)
        otherwise, condition = self._values.label(), condition or self._values.value(Kind.FLAG, 2)
        is_empty = self._rng.chance(0.05) and not last
        first = f"CJUMP {condition} {otherwise} {'' if is_empty else self._block(last)}"
        if not last and self._rng.chance(0.4):
            return f"{first} {otherwise} NOOP"
        done = self._values.label()
        return f"{first} JUMP {done} {otherwise} NOOP {self._block(last)} {done} NOOP"

    def _both_arms(self) -> str:
        """Write an if whose two arms both set a new variable."""
        values, temp = self._values, self._values.temp()
        text = self._if(last=lambda: f"MOVE {temp} {values.value(Kind.NUMBER, 1)}")
        self._declared(Kind.NUMBER, "", temp)
        return f"{text} PRINT {temp}" if self._rng.chance(0.6) else text

    def _chain(self) -> str:
        """Write several jumps to one label, as `&&` and `else if` give, each with its value."""
        values, rng = self._values, self._rng
        result, done, is_else_if, parts = values.temp(), values.label(), rng.chance(0.4), []
        for _ in range(rng.between(2, 3)):
            move = f"MOVE {result} {values.value(Kind.NUMBER, 1)}"
            never = f"{values.less} {values.literal(values.number() // 2 + 2)} {values.literal(1)}"
            test = f"CJUMP {never if rng.chance(0.3) else values.value(Kind.FLAG, 1)}"
            if is_else_if:
                parts.append(f"{test} {(other := values.label())} {move} JUMP {done} {other} NOOP")
            else:
                parts.append(f"{move} {test} {done} {self._print()}")
        last = self._declared(Kind.NUMBER, values.value(Kind.NUMBER, 1), result)
        return f"{' '.join(parts)} {last} {done} NOOP PRINT {result}"

    def _check(self, *, fails: bool = False) -> str:
        """Write a check like that of an array's bounds."""
        values, fine = self._values, self._values.label()
        bound, index = values.literal(self._rng.between(2, 9)), values.literal(99 if fails else 0)
        return f"CJUMP {values.less} {bound} {index} {fine} ERROR {fine} NOOP"

    def _labelled_error(self) -> str:
        bad, fine = self._values.label(), self._values.label()
        return f"CJUMP {self._values.literal(1)} {bad} JUMP {fine} {bad} ERROR {fine} NOOP"

    def _unreachable(self) -> str:
        return f"JUMP {(over := self._values.label())} {self._block()} {over} NOOP"

    def _repeated(self, counter: str, trips: int, most: int = 2) -> str:
        """Write a loop's body, in which the counter may be read."""
        values = self._values
        values.times *= trips
        values.own_jumps += values.times
        values.variables[Kind.NUMBER].append(counter)
        body = self._block(most=most)
        values.variables[Kind.NUMBER].remove(counter)
        values.times //= trips
        return body

    def _below(self, counter: str, bound: int) -> str:
        less = self._values.less
        return f"{less} {counter} {self._values.literal(bound if less == 'LT' else bound - 1)}"

    def _is_positive(self, counter: str) -> str:
        less = self._values.less
        return f"{less} {self._values.literal(0 if less == 'LT' else 1)} {counter}"

    def _stepped(self, op: str, counter: str) -> str:
        return f"{op} {counter} {self._values.literal(1)}"

    def _loop(self, most: int = 2) -> str:
        """Write a while loop. Its test may set a variable that is read after the loop."""
        values, rng, trips = self._values, self._rng, self._rng.between(2, 3)
        counter, top, done = values.temp(), values.label(), values.label()
        first = rng.pick(["", "", f"PRINT {counter}"])
        if rng.chance(0.3):
            value = f"PLUS {counter} {values.literal(values.number())}"
            first += f" {self._declared(Kind.NUMBER, value)}"
        test = f"MOVE {counter} 0 {top} NOOP {first} CJUMP {self._below(counter, trips)} {done}"
        step = f"MOVE {counter} {self._stepped('PLUS', counter)}"
        return f"{test} {self._repeated(counter, trips, most)} {step} JUMP {top} {done} NOOP"

    def _carrying_loop(self) -> str:
        """Write a loop with a value that is first set in one round, and read in the next."""
        values = self._values
        counter, carried = values.temp(), values.temp()
        top, unset, done = values.label(), values.label(), values.label()
        test = f"MOVE {counter} 0 {top} NOOP CJUMP {self._below(counter, 3)} {done}"
        read = f"CJUMP {self._is_positive(counter)} {unset} PRINT {carried} {unset} NOOP"
        write = f"MOVE {carried} PLUS {counter} {values.literal(values.number())}"
        step = f"MOVE {counter} {self._stepped('PLUS', counter)}"
        return f"{test} {read} {write} {self._repeated(counter, 3)} {step} JUMP {top} {done} NOOP"

    def _opening_loop(self) -> str:
        """Write a loop over the counter parameter, whose label is on the very first statement."""
        top, done = self._values.label(), self._values.label()
        test = f"{top} CJUMP {self._is_positive('TEMP 1')} {done}"
        step = f"MOVE TEMP 1 {self._stepped('MINUS', 'TEMP 1')}"
        return f"{test} PRINT TEMP 1 {step} JUMP {top} {done} NOOP"

    def _do_while(self) -> str:
        counter, top, trips = self._values.temp(), self._values.label(), self._rng.between(2, 3)
        step = f"MOVE {counter} {self._stepped('MINUS', counter)}"
        test = f"CJUMP {self._below(counter, 1)} {top}"
        return f"MOVE {counter} {trips} {top} NOOP {self._repeated(counter, trips)} {step} {test}"

    def _recurse(self) -> str:
        if not self._recursion or self._values.times > _MOST_RECURSION:
            return self._call()
        callee, self._recursion, done = self._recursion, None, self._values.label()
        call = self._values.call(callee, 0, counter=self._stepped("MINUS", "TEMP 1"))
        test = f"CJUMP {self._is_positive('TEMP 1')} {done}"
        return f"{test} {self._shown(call, callee.result)} {done} NOOP"
