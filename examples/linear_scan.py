"""Linear-scan register allocation, as a filter: python linear_scan.py < in.spg > out.kg"""

import sys
from collections.abc import Iterator
from dataclasses import replace

import irlive
from irlive import Liveness, Procedure, Program, Statement

SAVED = [f"s{n}" for n in range(8)]  # a callee preserves these, so they alone can cross a call
UNSAVED = [f"t{n}" for n in range(10)]


def assign(live: Liveness[str], first_slot: int) -> dict[str, str]:
    """Give each temp a register that is free from its first point to its last, or else a slot."""
    homes, free_from = {}, dict.fromkeys(UNSAVED + SAVED, 0)
    for temp in sorted(live.ranges(), key=lambda temp: temp.segments[0]):
        start, end = temp.segments[0][0], temp.segments[-1][1]
        allowed = SAVED if temp.crosses_call else UNSAVED + SAVED
        if free := [register for register in allowed if free_from[register] <= start]:
            homes[temp.var], free_from[free[0]] = free[0], end
        else:
            homes[temp.var], first_slot = f"SPILLEDARG {first_slot}", first_slot + 1
    return homes


def move(dest: str, source: str | int) -> Iterator[Statement]:
    """Between any two locations, by way of v1 where one statement cannot do it."""
    if str(source).startswith("SPILLEDARG "):
        yield Statement("ALOAD", "v1", (source,))
        source = "v1"
    yield Statement("ASTORE" if dest.startswith("SPILLEDARG ") else "MOVE", dest, (source,))


def translate(statement: Statement, homes: dict[str, str]) -> Iterator[Statement]:
    op, args = statement.op, [homes.get(str(arg), arg) for arg in statement.args]
    if op == "CALL":
        for index, argument in enumerate(args[1:]):
            yield from move(f"a{index}" if index < 4 else "v0", argument)
            if index >= 4:
                yield Statement("PASSARG", None, (index - 3, "v0"))
        del args[1:]
    scratch = ["v1", "v0"]  # for operands that are in slots
    for index, argument in enumerate(args):
        if str(argument).startswith("SPILLEDARG "):
            args[index] = register = scratch.pop()
            yield Statement("ALOAD", register, (argument,))
    if op == "RETURN":
        yield Statement("MOVE", "v0", tuple(args))
    elif op != "END":  # every result is made in v0, and then sent home
        yield Statement(op, "v0" if statement.dest and op != "CALL" else None, tuple(args))
    if statement.dest:
        yield from move(homes[statement.dest], "v0")


def allocate(procedure: Procedure, live: Liveness[str], labels: dict[str, str]) -> Procedure:
    """The frame has the arguments from the fifth on, then the s registers, then the spills."""
    on_stack = max(0, procedure.params - 4)
    homes = assign(live, on_stack + len(SAVED))
    saves = {r: f"SPILLEDARG {on_stack + n}" for n, r in enumerate(SAVED) if r in homes.values()}
    code = [each for register, slot in saves.items() for each in move(slot, register)]
    for n in range(procedure.params):
        if f"TEMP {n}" in live.live_in(0):
            code += move(homes[f"TEMP {n}"], f"a{n}" if n < 4 else f"SPILLEDARG {n - 4}")
    for statement in procedure:
        code += [Statement("NOOP", labels=(labels[label],)) for label in statement.labels]
        if statement.op in ("JUMP", "CJUMP"):
            *condition, target = statement.args
            statement = replace(statement, args=(*condition, labels[str(target)]))
        code += translate(statement, homes)
    code += [each for register, slot in saves.items() for each in move(register, slot)]
    slots = on_stack + len(SAVED) + sum(home.startswith("SPILLEDARG ") for home in homes.values())
    most_arguments = max((len(each.args) - 1 for each in procedure if each.op == "CALL"), default=0)
    return replace(procedure, statements=[*code, Statement("END")], frame=(slots, most_arguments))


def to_kanga(text: str | bytes) -> str:
    program = irlive.lower(irlive.parse(text, "<stdin>"))
    liveness, procedures = irlive.analyze(program), []
    for number, name in enumerate(program.procedures):  # Kanga's labels are global
        labels = {old: f"L{number}_{old}" for each in program[name] for old in each.labels}
        procedures.append(allocate(program[name], liveness[name], labels))
    return str(Program.of(procedures))


if __name__ == "__main__":
    try:
        print(to_kanga(sys.stdin.buffer.read()), end="")
    except irlive.IRError as error:
        sys.exit(str(error))
