"""Random programs: arbitrary ones to analyse, and terminating ones to run."""

import random
import re
from functools import cache

from hypothesis import strategies as st

from irlive.fuzz.generate.plan import RandomSource, plan_for
from irlive.fuzz.generate.program import generate, plain_program

rngs = st.integers(0, 2**32).map(random.Random)
generate_once = cache(generate)
OPERATORS = ("LT", "LE", "NE", "PLUS", "MINUS", "TIMES", "DIV")
REGISTERS = ("a0", "a1", "a3", "s0", "s7", "t0", "t1", "t9", "v0", "v1")
ODD_NAMES = ("f", "t0", "sp", "ALOAD", "zero", "at", "ra", "größe", "g_1")
ODD_NUMBERS = (1, 2, 4, 99, 1000, -1, -7, 2**31 - 1, -(2**31), 2**32 + 3)
# TEMP 9003 is set on the first trip only, and read on both.
HALF_SET = """MOVE TEMP 9001 0 top MOVE TEMP 9002 MINUS TEMP 9001 1 CJUMP TEMP 9002 more JUMP done
    more CJUMP TEMP 9001 first JUMP show first MOVE TEMP 9003 PLUS TEMP 9002 5
    show PRINT TEMP 9003 MOVE TEMP 9001 PLUS TEMP 9001 1 JUMP top done NOOP"""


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
    """A generated program, with what the courses' grammars and front ends keep out of those."""
    language = rng.choice(["piglet", "miniIR"] if nested else ["spiglet", "microIR"])
    source = RandomSource(seed := rng.randrange(10**6))
    plan = plan_for(seed, source, rng.choice([None, 30, 30]), language)
    if plan.focus.callees >= 25:  # its table would have sizes and offsets of three digits
        plan = plan._replace(focus=plan.focus._replace(callees=24))
    text = plain_program(plan, source, language)
    names = dict(zip(["P1_run", "P2_run", "L0", "L1", "L2"], rng.sample(ODD_NAMES, 5), strict=True))
    changes = {
        r"\b\w+\b": lambda word: names.get(word[0], word[0]),
        r"(?<!TEMP )\b[0-9]{3}\b": lambda _: str(rng.choice(ODD_NUMBERS)),
        r"(?m)(?<=^L\d) +NOOP": lambda _: "",
        r"HSTORE (TEMP \d+) 0 ": lambda store: (
            f"MOVE TEMP 9000 PLUS {store[1]} 4 HSTORE TEMP 9000 -4 "
        ),
        "MAIN": lambda _: f"MAIN {HALF_SET}",
    }
    for number, (pattern, change) in enumerate(changes.items()):
        if not number or rng.random() < 0.5:
            text = re.sub(pattern, change, text)
    return text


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


def small_procedure(rng):
    """A procedure of a few statements whose jumps go anywhere, and whose temps are all set."""
    size, temps = rng.randrange(2, 12), rng.randrange(2, 5)
    labels = {}

    def temp():
        return f"TEMP {rng.randrange(temps)}"

    def simple():
        return rng.choice([temp(), temp(), "0", "1", "3"])

    def label():
        pos = rng.randint(0, size)
        return labels.setdefault(pos, f"L{pos}")

    makers = [
        *[lambda: f"CJUMP {temp()} {label()}"] * 3,
        *[
            lambda: (
                f"MOVE {temp()} {rng.choice(['LT', 'PLUS', 'MINUS', 'TIMES'])} {temp()} {simple()}"
            )
        ]
        * 3,
        *[lambda: f"MOVE {temp()} {simple()}"] * 2,
        lambda: f"JUMP {label()}",
        lambda: f"PRINT {simple()}",
        lambda: f"HLOAD {temp()} {temp()} 0",
        lambda: f"HSTORE {temp()} 4 {temp()}",
        lambda: f"MOVE {temp()} CALL f ( {' '.join(temp() for _ in range(temps))} )",
    ]
    body = [*(rng.choice(makers)() for _ in range(size)), "NOOP"]
    lines = "".join(f"{labels.get(pos, '')} {text}\n" for pos, text in enumerate(body))
    return f"f [{temps}] BEGIN\n{lines}RETURN {simple()} END\n"
