"""Runs Spiglet and its Kanga, written a statement a line, and pairs their states. No irlive."""

import re
from collections import defaultdict
from ctypes import c_int32

from tests.support.evaluator import OPERATORS, Stop

_KEYWORD = re.compile("NOOP|ERROR|C?JUMP|PRINT|MOVE|[HA]LOAD|[HA]STORE|PASSARG|CALL|RETURN|END")


class Machine:
    """`states` has the variables before each line, by how many effects came before that."""

    def __init__(self, text):
        text = re.sub(r"SPILLEDARG (\d+)", r"[\1]", re.sub("//.*", "", text)).replace("TEMP ", "%")
        self.lines, self.labels = [[]], {}
        for words in map(str.split, text.split("\n")):
            is_header = words[:1] == ["MAIN"] or "".join(words[1:2]).startswith("[")
            if words and not _KEYWORD.fullmatch(words[0]):
                self.labels.setdefault(words[0], []).append(len(self.lines))
                words = [] if is_header else words[1:]
            self.lines.append(words)
        # An allocator may ask for a word more than the source, and then step over that word.
        self.padding = 4 if re.search(r"MOVE (\w+) HALLOCATE.*\s+MOVE \1 PLUS \1 4\n", text) else 0
        self.states, self.effects = defaultdict(list), 0
        self.heap, self.registers, self.top = {}, {}, 4096

    def call(self, name, frame):
        line = start = self.labels[name][0]
        passed = {}

        def read(word):
            if word.isdigit():
                return int(word)
            return word if word in self.labels else (frame | self.registers).get(word)

        while True:
            (op, *words), line = self.lines[line] or ["NOOP"], line + 1
            self.states[self.effects, line - 1].append(frame | self.registers)
            if op in ("RETURN", "END"):
                self.effects += 1
                return read(words[0]) if words else None
            if op == "ERROR":
                raise Stop
            if op == "JUMP" or (op == "CJUMP" and read(words[0]) != 1):
                line = next(each for each in self.labels[words[-1]] if each > start)
            elif op == "PASSARG":
                passed[f"[{int(words[0]) - 1}]"] = read(words[1])
            elif op in ("PRINT", "HSTORE", "CALL"):
                self.effect(op, list(map(read, words)), dict(passed))
            elif op not in ("NOOP", "CJUMP"):
                values = [read(word) for word in words[1:] if word not in "()"]
                result = self.value("HLOAD" if op == "HLOAD" else words[1], values)
                (self.registers if words[0][0] in "astv" else frame)[words[0]] = result

    def effect(self, op, values, passed):
        self.effects += 1
        if op == "HSTORE":
            self.heap[values[0] + values[1]] = values[2]
        elif op == "CALL":
            self.call(values[0], passed)

    def value(self, kind, values):
        if kind == "HLOAD":
            return self.heap.get(sum(values))
        if kind in OPERATORS:
            return c_int32(OPERATORS[kind](*values[1:])).value
        if kind == "HALLOCATE":
            self.effects, self.top = self.effects + 1, self.top + 4096
            return self.top - self.padding
        if kind == "CALL":
            self.effects += 1
            return self.call(values[1], {f"%{n}": each for n, each in enumerate(values[2:])})
        return values[0]


def paired_states(source, kanga, line_pairs):
    """Yield the temps and the locations each time that a pair of lines is about to run."""
    machines = Machine(source), Machine(kanga)
    for machine in machines:
        try:
            machine.call("MAIN", {})
        except (Stop, TypeError):  # wrong Kanga may compute with what is no number
            machine.effects += 1
    for effects, line in list(machines[0].states):
        for pair in (pair for pair in line_pairs if pair[0] == line):
            ours, theirs = machines[0].states[effects, line], machines[1].states[effects, pair[1]]
            if len(ours) != len(theirs):  # the allocator has dropped a branch
                continue
            for temps, locations in zip(ours, theirs, strict=True):
                yield pair, {temp[1:]: value for temp, value in temps.items()}, locations
