"""Random programs: arbitrary ones to analyse, and terminating ones to run."""

import random

from hypothesis import strategies as st

rngs = st.integers(0, 2**32).map(random.Random)
OPERATORS = ("LT", "LE", "NE", "PLUS", "MINUS", "TIMES", "DIV")
REGISTERS = ("a0", "a1", "a3", "s0", "s7", "t0", "t1", "t9", "v0", "v1")


def arbitrary_rows(rng, *, kanga=False, size=None, temps=None, jumpiness=None):
    """(labels, text) for each position of a MAIN, whose jumps go anywhere at all."""
    size = rng.choice([0, 1, 3, 10, 30, 60]) if size is None else size
    temps = temps or rng.choice([1, 3, 12])
    jumpiness = rng.choice([0.05, 0.3, 0.7]) if jumpiness is None else jumpiness
    labels = [[] for _ in range(size + 1)]

    def variable():
        return rng.choice(REGISTERS) if kanga else f"TEMP {rng.randrange(temps)}"

    def simple():
        return rng.choice([variable(), variable(), "7", "f"])

    def statement(pos):
        if rng.random() < jumpiness:
            target = rng.choice([pos + 1, pos, rng.randint(0, size), rng.randint(0, size)])
            labels[target].append(label := f"L{pos}")
            return rng.choice([f"JUMP {label}", *[f"CJUMP {variable()} {label}"] * 4, "ERROR"])
        arguments = "".join(f"{variable()} " for _ in range(rng.randrange(6)))
        slot = f"SPILLEDARG {rng.randrange(3)}"
        only_kanga = [f"ALOAD {variable()} {slot}", f"ASTORE {slot} {variable()}"]
        only_kanga += [f"PASSARG 1 {variable()}", f"CALL {simple()}"]
        return rng.choice(
            [
                "NOOP",
                f"PRINT {simple()}",
                f"HSTORE {variable()} 4 {variable()}",
                f"HLOAD {variable()} {variable()} 0",
                f"MOVE {variable()} {simple()}",
                f"MOVE {variable()} HALLOCATE {simple()}",
                f"MOVE {variable()} {rng.choice(OPERATORS)} {variable()} {simple()}",
                *(only_kanga if kanga else [f"MOVE {variable()} CALL {simple()} ( {arguments})"]),
            ]
        )

    texts = [*map(statement, range(size)), "END"]
    return list(zip(labels, texts, strict=True))


def main_text(rows, *, kanga=False):
    body = "".join(" ".join([*labels, text]) + "\n" for labels, text in rows)
    return f"MAIN {'[0] [3] [0]' * kanga}\n{body}"


def terminating_program(rng, *, nested=False):
    """Calls, loops, heap and high pressure. It never computes with an unset value."""
    names = rng.sample(["f", "t0", "sp", "ALOAD", "zero", "L1", "größe", "g_1"], rng.randrange(4))
    arities = {name: rng.choice([0, 1, 2, 4, 5, 9]) for name in names}
    text = f"MAIN {_Writer(rng, 0, arities, nested).body()} END\n"
    for name in names:
        params = arities.pop(name)
        writer = _Writer(rng, params, arities, nested)
        text += f"{name} [ {params} ] BEGIN {writer.body()} RETURN {writer.simple(2)} END\n"
    return text


class _Writer:
    def __init__(self, rng, params, callees, nested):
        self.rng, self.params, self.callees, self.nested = rng, params, dict(callees), nested
        self.locals = max(params, rng.choice([1, 3, 8, 30]))
        self.next_temp = self.locals
        self.heap = self.fresh()
        self.labels = ["at", "L1", "s0", "f", "ra", *(f"L{n}" for n in range(2, 5000))][::-1]

    def fresh(self):
        self.next_temp += 1
        return f"TEMP {self.next_temp}"

    def local(self):
        return f"TEMP {self.rng.randrange(self.locals)}"

    def number(self):
        return str(self.rng.choice([0, 1, 1, 2, 4, 99, -1, -7, 2**31 - 1, -(2**31), 2**32 + 3]))

    def temp(self, depth):
        if not self.nested or depth <= 0 or self.rng.random() < 0.5:
            return self.local()
        if self.rng.random() < 0.5:
            return self.expression(depth - 1)
        return f"BEGIN {self.statement(depth - 1)} RETURN {self.expression(depth - 1)} END"

    def simple(self, depth):
        return self.number() if self.rng.random() < 0.3 else self.temp(depth)

    def call(self, depth, target=None):
        name = self.rng.choice(list(self.callees))
        arguments = " ".join(self.temp(depth - 1) for _ in range(self.callees[name]))
        return name, f"CALL {target or name} ( {arguments} )"

    def expression(self, depth):
        roll, operator = self.rng.random(), self.rng.choice(OPERATORS)
        if roll < 0.3:
            return self.simple(depth)
        if roll < 0.4 and self.callees:
            return self.call(depth)[1]
        right = self.rng.choice("13") if operator == "DIV" else self.simple(depth)
        return f"{operator} {self.temp(depth)} {right}"

    def statements(self, depth):
        return "\n".join(self.statement(depth) for _ in range(self.rng.randint(1, 3)))

    def statement(self, depth):
        rng, one, other = self.rng, self.fresh(), self.fresh()
        kind = rng.choice("mmmccphd" + "i" * bool(self.callees) + "fflwe" * (depth > 0))
        if kind == "m":
            return f"MOVE {self.local()} {self.expression(depth)}"
        if kind == "c":
            between = self.statement(depth - 1) if rng.random() < 0.5 else ""
            return f"MOVE {one} {self.expression(depth)} {between} MOVE {self.local()} {one}"
        if kind == "p":
            return f"PRINT {self.simple(depth)}"
        if kind == "d":
            return f"HLOAD {one} {self.heap} 4 MOVE {other} {self.expression(depth)}"
        if kind == "h":
            store = f"MOVE {one} PLUS {self.heap} 4 HSTORE {one} -4 {self.temp(depth)}"
            return f"{store} HLOAD {self.local()} {self.heap} 0"
        if kind == "i":
            name, call = self.call(depth, one)
            through_heap = f"HSTORE {self.heap} 8 {one} HLOAD {one} {self.heap} 8"
            return f"MOVE {one} {name} {through_heap * rng.randrange(2)} MOVE {self.local()} {call}"
        first, second, third = (self.labels.pop() for _ in range(3))
        test = f"MOVE {one} LT {self.temp(depth)} {self.simple(depth)} CJUMP {one} {first}"
        if kind == "f":
            arms = self.statements(depth - 1), self.statements(depth - 1)
            return f"{test} {arms[0]} JUMP {second} {first} {arms[1]} {second}"
        if kind == "e":
            return f"{test} {'ERROR' if rng.random() < 0.1 else 'NOOP'} {first}"
        body = self.statements(depth - 1)
        if kind == "w":  # a temp that is set on the first trip only, and read on later ones
            kept = self.fresh()
            body = f"MOVE {other} LT {one} 1 CJUMP {other} {third} MOVE {kept} {self.local()} "
            body += f"{third} PRINT {kept} {self.statements(depth - 1)}"
        head = f"MOVE {one} 0 {first} MOVE {other} LT {one} 2 CJUMP {other} {second}"
        return f"{head} {body} MOVE {one} PLUS {one} 1 JUMP {first} {second}"

    def body(self):
        setup = [f"MOVE {self.heap} HALLOCATE 12"]
        setup += [f"MOVE TEMP {n} {self.number()}" for n in range(self.params, self.locals)]
        work = [self.statements(2) for _ in range(2)]
        shown = [n for n in range(self.locals) if self.rng.random() < 0.9]
        return "\n".join([*setup, *work, *(f"PRINT TEMP {n}" for n in shown)])


def straight_program(rng):
    """Spiglet without jumps, and Kanga in which each temp has a register or a slot of its own."""
    homes = ["t0", "t1", "t2", "s0", "s1", "SPILLEDARG 0", "SPILLEDARG 1"]
    source, kanga = ["MAIN"], ["MAIN [0] [4] [0]"]

    def read(temp, scratch):
        if "SPILLED" not in homes[temp]:
            return homes[temp]
        kanga.append(f"  ALOAD {scratch} {homes[temp]}")
        return scratch

    for step in range(30):
        dest, left, right = (rng.randrange(len(homes)) for _ in range(3))
        kind = rng.choice(["PLUS", "MINUS", "TIMES", "copy", "number", "PRINT"])
        if step < len(homes):
            dest, kind = step, "number"
        if kind == "PRINT":
            source.append(f"PRINT TEMP {left}")
            kanga.append(f"  PRINT {read(left, 'v0')}")
            continue
        if kind == "number":
            ours = theirs = rng.randrange(100)
        elif kind == "copy":
            ours, theirs = f"TEMP {left}", read(left, "v0")
        else:
            ours = f"{kind} TEMP {left} TEMP {right}"
            theirs = f"{kind} {read(left, 'v0')} {read(right, 'v1')}"
        source.append(f"MOVE TEMP {dest} {ours}")
        kanga.append(f"  MOVE {'v0' if 'SPILLED' in homes[dest] else homes[dest]} {theirs}")
        if "SPILLED" in homes[dest]:
            kanga.append(f"  ASTORE {homes[dest]} v0")
    return "\n".join([*source, "END\n"]), "\n".join([*kanga, "END\n"])
