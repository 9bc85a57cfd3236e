"""Allocates registers for a three-address language that irlive knows nothing about.

Usage: python own_language.py

A statement is `x = a`, `x = a + b`, `x = call f a`, `if a goto LABEL`, `goto LABEL` or `return a`.
It may have a label, as in `loop: goto done`. A call destroys the t registers.
"""

import irlive

PROGRAM = """\
total = 0
count = 3
loop: square = call square count
sum = total + square
total = sum
count = count - 1
if count goto loop
return total"""
SAVED, UNSAVED = ["s0", "s1", "s2", "s3"], ["t0", "t1", "t2"]


def liveness(program: str) -> irlive.Liveness[str, str]:
    """Each statement is a node, whose name is its label, or else its line number."""
    text = {}
    for number, line in enumerate(program.splitlines(), 1):
        label, _, statement = line.rpartition(": ")
        text[label or str(number)] = statement
    nodes, succ, defs, uses, copies, calls = list(text), {}, {}, {}, [], []
    for index, node in enumerate(nodes):
        succ[node], operands = nodes[index + 1 : index + 2], list[str]()
        match text[node].split():
            case ["goto", label]:
                succ[node] = [label]
            case ["if", test, "goto", label]:
                succ[node], operands = [*succ[node], label], [test]
            case ["return", value]:
                succ[node], operands = [], [value]
            case [dest, "=", "call", _, *operands]:
                defs[node] = [dest]
                calls.append(node)
            case [dest, "=", *operands]:
                defs[node] = [dest]
                if len(operands) == 1 and operands[0].isidentifier():
                    copies.append(node)
        uses[node] = [word for word in operands if word.isidentifier()]
    return irlive.solve(succ, defs, uses, copies=copies, calls=calls, text=text)


def registers(live: irlive.Liveness[str, str]) -> dict[str, str]:
    """Colour the interference graph. A variable prefers the register of one that it copies."""
    graph, chosen = live.interference(), dict[str, str]()
    for each in sorted(live.ranges(), key=lambda each: not each.crosses_call):
        taken = {chosen.get(other) for other in graph.neighbours(each.var)}
        allowed = SAVED if each.crosses_call else UNSAVED + SAVED
        free = [register for register in allowed if register not in taken]
        partners = {chosen.get(other) for move in graph.moves if each.var in move for other in move}
        preferred = [register for register in free if register in partners]
        chosen[each.var] = (preferred or free or [f"spill_{each.var}"])[0]
    return chosen


if __name__ == "__main__":
    print(live := liveness(PROGRAM))
    print(registers(live))
