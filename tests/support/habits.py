"""Lists a program's habits: its names, numbers and layout, and how its values cross its flow.

A front end is free to choose each of these, and a pass may depend on one by mistake.
"""

import re
from collections import Counter
from itertools import combinations

import irlive
from tests.support.features import band

KEYWORDS = "MAIN|BEGIN|END|MOVE|CALL|JUMP|PRINT|ERROR|TEMP|RETURN|NOOP"


def habits(text):
    program = irlive.parse(text)
    code = re.sub(r"//.*|/\*(?s:.*?)\*/", "", text)
    found = {*names(program), *numbers(code), *layout(code), *calls(program)}
    for name, live in irlive.analyze(program).items():
        flow = Flow(program[name], list(live))
        found.update(flow.jumps(), flow.values())
    return found


def spelling(kind, name):
    yield f"{kind} starts with a {'capital' if name[0].isupper() else 'small letter'}"
    yield f"{kind} {'starts' if name[0] == 'L' else 'does not start'} with L"
    yield f"{kind} has underscores {band(name.count('_'), 0, 1)}"
    yield f"{kind} has characters {band(len(name), 2, 8, 16)}"
    yield f"{kind} {'has a' if re.search('[0-9]', name) else 'has no'} digit"
    if re.search(KEYWORDS, name, re.IGNORECASE):
        yield f"{kind} has a keyword{' in capitals' if re.search(KEYWORDS, name) else ''}"


def names(program):
    procedures = [name for name in program.procedures if name != "MAIN"]
    yield f"procedures {band(len(procedures), 0, 1, 5, 10, 20)}"
    for name in procedures:
        yield from spelling("a procedure", name)
    if any(one in other or other in one for one, other in combinations(procedures, 2)):
        yield "a procedure's name is part of another's"
    for name in program.procedures:
        labels = [label for each in program[name] for label in each.labels]
        yield f"labels {band(len(labels), 0, 10, 20)}"
        for label in labels:
            yield from spelling("a label", label)
        digits = [re.sub(r"\D", "", label) for label in labels]
        if len(set(digits)) < len(digits):
            yield "two labels have the same digits"
        counts = [int(each) for each in digits if each]
        yield from (f"a label's number {band(each, 0, 9, 99)}" for each in counts)
        yield f"labels are {'in' if counts == sorted(counts) else 'out of'} order"


def numbers(code):
    seen = set()
    for body in re.split(r"[\w$]+\s*\[(?=\s*\d)", code):
        params = int(header[1]) if (header := re.match(r"\s*(\d+)\s*\]", body)) else 0
        temps = [each for each in map(int, re.findall(r"TEMP\s+(\d+)", body)) if each >= params]
        if not (own := list(dict.fromkeys(temps))):
            continue
        yield from (f"a temp in hundred {each // 100}" for each in own if each < 1000)
        yield from (f"a temp in thousand {each // 1000}" for each in own)
        yield f"temps are {'in' if own == sorted(own) else 'out of'} order"
        yield f"temps {'have gaps' if max(own) - min(own) >= len(own) else 'are dense'}"
        yield f"temps are {'new' if seen.isdisjoint(own) else 'used again'} in a procedure"
        writers = set(re.findall(rf"(MOVE|HLOAD)\s+TEMP\s+{max(own)}\b", body))
        yield f"the highest temp is set by {sorted(writers)}"
        seen.update(own)


LAYOUTS = {
    "a tab": r"\t",
    "a statement in the margin": r"(?m)^(?:MOVE|HLOAD)\b",
    "an indented statement": r"(?m)^[ \t]+(?:MOVE|HLOAD)\b",
    "an indented label": r"(?m)^[ \t]+(?!BEGIN|RETURN|END)\w+[ \t]+NOOP\b",
    "a space at the end of a line": r"(?m)\S[ \t]+$",
    "spaces in a header's brackets": r"\[ +\d",
    "none in a header's brackets": r"\[\d",
    "no space before a header's bracket": r"\w\[",
    "a space inside a call's bracket": r"\( +TEMP",
    "none inside a call's bracket": r"\(TEMP",
    "no space before a call's bracket": r"\w\(",
    "no space before a closing bracket": r"\d\)",
    "BEGIN on the header's line": r"\][ \t]*BEGIN",
    "RETURN's value on the next line": r"RETURN[ \t]*\n",
    "two spaces within a statement": r"(?:MOVE|TEMP \d+)  +\S",
    "an empty line within a body": r"\n\s*\n[ \t]*(?:MOVE|HLOAD)",
    "no line feed at the end": r"\S[ \t]*\Z",
}


def layout(code):
    return (name for name, pattern in LAYOUTS.items() if re.search(pattern, code))


def calls(program):
    for index, name in enumerate(program.procedures):
        for named in {arg for each in program[name] for arg in each.args} & set(program.procedures):
            place = program.procedures.index(named)
            yield f"a procedure names {'an earlier' if place < index else 'a later'} one"


class Flow:
    def __init__(self, procedure, rows):
        self.code, self.rows, self.params = list(procedure), rows, procedure.params
        self.place = {label: pos for pos, each in enumerate(self.code) for label in each.labels}
        jumps = [(pos, each) for pos, each in enumerate(self.code) if "JUMP" in each.op]
        self.edges = [(pos, self.place[each.args[-1]]) for pos, each in jumps]
        self.loops = [(head, tail) for tail, head in self.edges if head <= tail]

    def jumps(self):
        yield f"statements {band(len(self.code), 10, 100, 300)}"
        forward = [(start, end) for start, end in self.edges if start < end]
        for count in Counter(end for _, end in forward).values():
            yield f"forward jumps to one label {band(count, 1, 2)}"
        for count in Counter(head for head, _ in self.loops).values():
            yield f"jumps back to one label {band(count, 1)}"
        yield f"loops {band(len(self.loops), 0, 1, 3)}"
        for pos, target in self.edges:
            yield f"a jump within loops {band(sum(a <= pos <= b for a, b in self.loops), 0, 1)}"
            yield f"a jump within ifs {band(sum(a < pos < b for a, b in forward), 0, 1, 3)}"
            yield f"a jump over statements {band(abs(target - pos), 2, 20, 100)}"
            following = next(each for each in self.code[target:] if each.op != "NOOP")
            yield f"{self.code[pos].op} leads to {following.op}" * (following.op in BRANCHES)
            if self.code[target].op == "NOOP" and self.code[target + 1].labels:
                yield "a jump leads to a label that another follows"

    def values(self):
        mentions = {}
        for row in self.rows:
            for temp in row.defs | row.uses:
                mentions.setdefault(temp, []).append(row.pos)
        if any(int(temp.split()[1]) >= self.params for temp in self.rows[0].live_in):
            yield "a temp may be read before it is set"
        for temp, places in mentions.items():
            yield from self.of_temp(temp, places)
        for statement, row in zip(self.code, self.rows, strict=True):
            pressure = band(len(row.live_in), 0, 8, 18)
            if statement.labels:
                yield f"temps live at a label {pressure}"
                if any(len(mentions[temp]) == 2 for temp in row.live_in):
                    yield f"a label between a write and its only read, with temps live {pressure}"
            if statement.op in ("CALL", "CJUMP", "HALLOCATE"):
                across = band(len(row.live_out - row.defs), 0, 8, 18)
                yield f"temps live across {statement.op} {across}"

    def of_temp(self, temp, places):
        first, last = places[0], places[-1]
        kind = "a parameter" if int(temp.split()[1]) < self.params else "a local"
        yield f"{kind} has writes {band(sum(temp in self.rows[at].defs for at in places), 0, 1, 2)}"
        if any(temp not in row.live_in | row.defs for row in self.rows[first:last]):
            yield f"{kind} has a hole"
        for head, tail in self.loops:
            where = [
                "above" if at < head else "within" if at <= tail else "below"
                for at in (first, last)
            ]
            carried = "is" if temp in self.rows[head].live_in else "is not"
            if where[0] != "below" and where[1] != "above":
                yield f"{kind} from {where[0]} to {where[1]} a loop {carried} live at its head"


BRANCHES = ("JUMP", "ERROR", "RETURN", "END")
