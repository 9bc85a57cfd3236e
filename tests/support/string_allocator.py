"""A right allocator that works on strings, as a student's does. Tests plant bugs in its text."""

import re

KEYWORDS = ("NOOP", "ERROR", "JUMP", "CJUMP", "PRINT", "HSTORE", "HLOAD", "MOVE", "RETURN", "END")


def procedures(text):
    """Yield each name, number of parameters and list of (labels, words)."""
    code = re.sub(r"TEMP\s+", "%", re.sub("//.*", "", text))
    tokens = re.findall(r"[%\w$]+|\S", code)[::-1]
    while tokens:
        name, params, body, labels = tokens.pop(), 0, [], []
        if name != "MAIN":
            params = int([tokens.pop() for _ in range(4)][1])
        while not body or body[-1][1][0] not in ("RETURN", "END"):
            if (word := tokens.pop()) in KEYWORDS:
                body.append((labels, [word, *operands(word, tokens)]))
                labels = []
            else:
                labels.append(word)
        del tokens[len(tokens) - (name != "MAIN") :]
        yield name, params, body


def operands(word, tokens):
    counts = {"JUMP": 1, "CJUMP": 2, "PRINT": 1, "HSTORE": 3, "HLOAD": 3, "MOVE": 2, "RETURN": 1}
    found = [tokens.pop() for _ in range(counts.get(word, 0))]
    if word == "MOVE" and found[1] == "CALL":
        while found[-1] != ")":
            found.append(tokens.pop())
    elif word == "MOVE" and found[1] in (
        "HALLOCATE",
        "LT",
        "LE",
        "NE",
        "PLUS",
        "MINUS",
        "TIMES",
        "DIV",
    ):
        found += [tokens.pop() for _ in range(1 if found[1] == "HALLOCATE" else 2)]
    return found


def is_temp(word):
    return word[0] == "%"


def def_and_use(words):
    written = words[1:2] if words[0] in ("MOVE", "HLOAD") else []
    return set(written), set(filter(is_temp, words[1 + len(written) :]))


def key(label):
    return label


def liveness(body):
    place = {key(label): at for at, (labels, _) in enumerate(body) for label in labels}
    jumps = {at: place[key(words[-1])] for at, (_, words) in enumerate(body) if "JUMP" in words[0]}
    live_in, live_out, changed = [set() for _ in body], [set() for _ in body], True
    while changed:
        changed = False
        for at, (_, words) in reversed(list(enumerate(body))):
            succ = [] if words[0] in ("JUMP", "ERROR", "RETURN", "END") else [at + 1]
            succ += [jumps[at]] if at in jumps else []
            live_out[at] = set().union(*(live_in[each] for each in succ))
            written, read = def_and_use(words)
            changed |= live_in[at] != read | (live_out[at] - written)
            live_in[at] = read | (live_out[at] - written)
    return live_in, live_out, jumps


def table(text):
    lines = []
    for name, _, body in procedures(text):
        rows = enumerate(zip(*liveness(body)[:2], strict=True))
        lines += [name, *(f"{at}: in={sorted(a)} out={sorted(b)}" for at, (a, b) in rows)]
    return "\n".join(lines).replace("%", "TEMP ")


def intervals(params, body):
    live_in, live_out, jumps = liveness(body)
    spans = {f"%{index}": [0, 0] for index in range(params)}
    for at, (_, words) in enumerate(body):
        for temp in sorted(set().union(live_in[at], live_out[at], *def_and_use(words))):
            spans.setdefault(temp, [at, at])[1] = at
    assert jumps is not None
    return spans


def homes_of(spans, first_slot):
    homes, busy = {}, dict.fromkeys(range(8), -1)
    for temp in sorted(spans, key=spans.get):
        start, end = spans[temp]
        if free := [number for number in busy if busy[number] < start]:
            homes[temp], busy[free[0]] = f"s{free[0]}", end
        else:
            homes[temp], first_slot = f"SPILLEDARG {first_slot}", first_slot + 1
    return homes, first_slot


class Emitter:
    def __init__(self, name, homes):
        self.name, self.homes, self.lines = name, homes, []

    def read(self, word, scratch):
        home = self.homes[word] if is_temp(word) else word
        if not home.startswith("SPILLEDARG "):
            return home
        self.lines.append(f"ALOAD {scratch} {home}")
        return scratch

    def write(self, temp, register):
        home = self.homes[temp]
        self.lines.append(f"{'ASTORE' if ' ' in home else 'MOVE'} {home} {register}")

    def label(self, label):
        return f"{self.name}___{label}"

    def statement(self, labels, words):
        self.lines += [f"{self.label(label)} NOOP" for label in labels]
        written, _ = def_and_use(words)
        if words[2:3] == ["CALL"]:
            for index, argument in enumerate(words[5:-1]):
                place = f"MOVE a{index}" if index < 4 else f"PASSARG {index - 3}"
                self.lines.append(f"{place} {self.read(argument, 'v0')}")
            self.lines.append(f"CALL {self.read(words[3], 'v0')}")
        elif words[0] != "END":
            scratch = iter(["v0", "v1"])
            rest = [
                self.read(w, next(scratch)) if is_temp(w) else w for w in words[1 + len(written) :]
            ]
            if "JUMP" in words[0]:
                rest[-1] = self.label(rest[-1])
            start = "MOVE v0" if words[0] == "RETURN" else words[0] + " v0" * len(written)
            self.lines.append(" ".join([start, *rest]))
        for temp in written:
            self.write(temp, "v0")


def to_kanga(text):
    lines = []
    for name, params, body in procedures(text):
        on_stack = max(0, params - 4)
        homes, slots = homes_of(intervals(params, body), on_stack + 8)
        saved = [] if name == "MAIN" else [(f"s{n}", on_stack + n) for n in range(8)]
        out = Emitter(name, homes)
        out.lines += [f"ASTORE SPILLEDARG {slot} {register}" for register, slot in saved]
        for index in range(params):
            out.lines += [f"ALOAD v0 SPILLEDARG {index - 4}"] * (index >= 4)
            out.write(f"%{index}", "v0" if index >= 4 else f"a{index}")
        for labels, words in body:
            out.statement(labels, words)
        out.lines += [f"ALOAD {register} SPILLEDARG {slot}" for register, slot in saved]
        lines += [f"{name} [{params}] [{slots}] [20]", *out.lines, "END"]
    return "\n".join(lines) + "\n"
