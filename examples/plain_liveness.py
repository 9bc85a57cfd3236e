"""The textbook's liveness analysis, as a filter: python plain_liveness.py < in.spg"""

import sys

import irlive
from irlive import Statement


def successors(code: list[Statement]) -> list[list[int]]:
    position = {label: pos for pos, each in enumerate(code) for label in each.labels}
    found = []
    for pos, each in enumerate(code):
        after = [] if each.op in ("JUMP", "ERROR", "END", "RETURN") else [pos + 1]
        if each.op in ("JUMP", "CJUMP"):
            after.append(position[str(each.args[-1])])
        found.append(after)
    return found


def uses(statement: Statement) -> set[str]:
    if statement.op == "CALL":
        target, *arguments = statement.args
        operands = [target, *arguments]
    elif statement.op == "HSTORE":
        operands = [statement.args[0], statement.args[2]]
    elif statement.op in ("CJUMP", "HLOAD", "PRINT", "RETURN", "HALLOCATE", "MOVE"):
        operands = [statement.args[0]]
    elif statement.op in ("LT", "LE", "NE", "PLUS", "MINUS", "TIMES", "DIV"):
        operands = [statement.args[0], statement.args[1]]
    else:
        operands = []
    return {str(each) for each in operands if str(each).startswith("TEMP ")}


def solve(code: list[Statement]) -> tuple[list[set[str]], list[set[str]]]:
    """Sweep backward until nothing changes."""
    succ = successors(code)
    live_in: list[set[str]] = [set() for _ in code]
    live_out: list[set[str]] = [set() for _ in code]
    changed = True
    while changed:
        changed = False
        for pos in reversed(range(len(code))):
            for after in succ[pos]:
                live_out[pos] |= live_in[after]
            new = uses(code[pos]) | (live_out[pos] - {code[pos].dest})
            if new != live_in[pos]:
                live_in[pos] = new
                changed = True
    return live_in, live_out


def table(text: str) -> str:
    program, lines = irlive.parse(text), []
    for name in program.procedures:
        live_in, live_out = solve(list(program[name]))
        lines.append(name)
        for pos in range(len(live_in)):
            lines.append(f"{pos}: in={sorted(live_in[pos])} out={sorted(live_out[pos])}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(table(sys.stdin.read()), end="")
