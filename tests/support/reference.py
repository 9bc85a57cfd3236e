"""The rules once more, as plainly as possible, sharing no code with irlive."""

import re
from typing import NamedTuple

VARIABLE = re.compile(r"TEMP \d+|SPILLEDARG \d+|\b[astv]\d\b")
WRITTEN_BY_CALL = {*(f"a{n}" for n in range(4)), *(f"t{n}" for n in range(10)), "v0", "v1"}


class Table(NamedTuple):
    succ: list
    defs: list
    uses: list
    live_in: list
    live_out: list


def solve(succ, defs, uses):
    live_in, live_out = [set() for _ in succ], [set() for _ in succ]
    while True:
        before = list(live_in)
        for pos in reversed(range(len(succ))):
            live_out[pos] = set().union(*(live_in[after] for after in succ[pos]))
            live_in[pos] = set(uses[pos]) | (live_out[pos] - set(defs[pos]))
        if live_in == before:
            return Table(succ, defs, uses, live_in, live_out)


def rounds(succ, defs, uses, order):
    """Return the (in, out) pairs of each round, up to the first that changes nothing."""
    history = [[(set(), set()) for _ in succ]]
    while len(history) < 2 or history[-1] != history[-2]:
        sets = list(history[-1])
        for pos in range(len(succ))[:: -1 if order == "backward" else 1]:
            if order == "forward":
                sets[pos] = set(uses[pos]) | (sets[pos][1] - set(defs[pos])), sets[pos][1]
            sets[pos] = sets[pos][0], set().union(*(sets[after][0] for after in succ[pos]))
            if order == "backward":
                sets[pos] = set(uses[pos]) | (sets[pos][1] - set(defs[pos])), sets[pos][1]
        history.append(sets)
    return history[1:]


def table(rows, rules="sound", call_arguments=0):
    """`rows` has (labels, text) for each position. For Kanga, it is MAIN."""
    position = {label: pos for pos, (labels, _) in enumerate(rows) for label in labels}
    succ, defs, uses = [], [], []
    for pos, (_, text) in enumerate(rows):
        keyword, last = text.split()[0], text.split()[-1]
        falls_through = keyword not in ("JUMP", "ERROR", "END", "RETURN")
        succ.append({pos + 1} if falls_through else set())
        if keyword in ("JUMP", "CJUMP"):
            succ[-1].add(position[last])
        variables = VARIABLE.findall(text)
        writes = keyword in ("MOVE", "HLOAD", "ALOAD", "ASTORE")
        writes |= keyword == "HSTORE" and rules == "literal"
        defs.append(set(variables[:writes]))
        uses.append(set(variables[writes:]))
        if keyword == "CALL":
            defs[-1] = WRITTEN_BY_CALL
            uses[-1] |= {f"a{n}" for n in range(min(4, call_arguments))}
    return solve(succ, defs, uses)


def segments(table, variable):
    points = []
    for pos in range(len(table.succ)):
        points.append(variable in table.live_in[pos])
        points.append(variable in table.live_out[pos] or variable in table.defs[pos])
    marks = "".join("x" if covered else " " for covered in points)
    return tuple(match.span() for match in re.finditer("x+", marks))


def pressures(table, texts):
    """A slot is no register, and what a Kanga call destroys is no value."""
    found = []
    for text, defs, live_in, live_out in zip(texts, table.defs, *table[3:], strict=True):
        after = live_out if text.startswith("CALL") else live_out | defs
        sides = ([each for each in side if "SPILLEDARG" not in each] for side in (live_in, after))
        found.append(max(map(len, sides)))
    return found


def reads_reached(table, starts, variable):
    """Return the positions that read a variable on some path from `starts` with no write of it."""
    found, seen, pending = set(), set(), list(starts)
    while pending:
        if (pos := pending.pop()) not in seen:
            seen.add(pos)
            if variable in table.uses[pos]:
                found.add(pos)
            if variable not in table.defs[pos]:
                pending += table.succ[pos]
    return found


def webs(table, parameters=()):
    """Return each web as its variable, its defs, its uses and whether the entry writes it."""
    found = set()
    for variable in set(parameters).union(*table.defs, *table.uses):
        writes = {pos: succ for pos, succ in enumerate(table.succ) if variable in table.defs[pos]}
        if variable in parameters or variable in table.live_in[0]:
            writes[-1] = [0]
        groups = [(set(), {pos}) for pos, uses in enumerate(table.uses) if variable in uses]
        for pos, starts in writes.items():
            defs, uses = {pos}, reads_reached(table, starts, variable)
            for group in [each for each in groups if each[1] & uses]:
                groups.remove(group)
                defs, uses = defs | group[0], uses | group[1]
            groups.append((defs, uses))
        for defs, uses in groups:
            found.add((variable, tuple(sorted(defs - {-1})), tuple(sorted(uses)), -1 in defs))
    return found


def dead_stores(table, removable):
    """Start with all of them dead, and bring one back whenever what it writes is live."""
    dead = set(removable)
    while True:
        uses = [() if pos in dead else each for pos, each in enumerate(table.uses)]
        live_out = solve(table.succ, table.defs, uses).live_out
        if not (needed := {pos for pos in dead if live_out[pos] & set(table.defs[pos])}):
            return sorted(dead)
        dead -= needed
