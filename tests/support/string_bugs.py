"""Bugs of passes that work on strings. Each is a pass, some of its text, and its change."""

from tests.support.files import ROOT
from tests.support.passes import LOWERING

ALLOCATOR = ROOT / "tests" / "support" / "string_allocator.py", "to_kanga"
LIVENESS = ALLOCATOR[0], "table"
_FRESH = "self.last_temp = max([MOST_PARAMETERS, *numbers])"
_LABEL = 'return f"{self.name}___{label}"'
_KEY = "def key(label):\n    return label"
_OPERAND = "if is_temp(w) else w for"
_TEMP = 'return word[0] == "%"'
_SPANS = "set().union(live_in[at], live_out[at], *def_and_use(words))"
_BY_MENTIONS = """set().union(*def_and_use(words))):
            spans.setdefault(temp, [at, at])[1] = at
    for tail, head in sorted(jumps.items()):
        for span in spans.values():
            if span[0] < head <= span[1] < tail:
                span[1] = tail
    for temp in sorted(()"""
_JUMPS = "    live_in, live_out, changed ="
_HEADER = 'lines += [f"{name} [{params}]'

# These survived when every program had the same names, numbers and kinds of flow.
KNOWN = {
    "a name with L is a label": (
        ALLOCATOR,
        _OPERAND,
        'if is_temp(w) else self.label(w) if re.match("L(?![TE]$)", w) else w for',
    ),
    "labels by their digits": (ALLOCATOR, _KEY, _KEY + ' and re.sub(r"\\D", "", label)'),
    **{
        f"fresh temps from {n}": (LOWERING, _FRESH, f"self.last_temp = {n - 1}")
        for n in (100, 200, 300, 500, 2000)
    },
    "the last forward jump to a label": (
        LIVENESS,
        _JUMPS,
        "    last = {to: at for at, to in jumps.items() if at < to}\n"
        "    jumps = {at: to for at, to in jumps.items() if at >= to or last[to] == at}\n" + _JUMPS,
    ),
    "loops stretch only what starts above": (ALLOCATOR, _SPANS, _BY_MENTIONS),
}
FURTHER = {
    **{
        f"fresh temps from {n}": (LOWERING, _FRESH, f"self.last_temp = {n - 1}")
        for n in (400, 700, 1000, 1500, 3000, 5000)
    },
    "the highest temp of a MOVE": (
        LOWERING,
        'findall(r"TEMP\\s+(\\d+)"',
        'findall(r"MOVE\\s+TEMP\\s+(\\d+)"',
    ),
    "the last temp is the highest": (LOWERING, "*numbers])", "*numbers[-1:]])"),
    "the highest temp by its text": (LOWERING, "*numbers])", "int(max(map(str, [0, *numbers])))])"),
    "temps above their count": (LOWERING, "*numbers])", "20 + len(set(numbers))])"),
    "a token that has END ends the body": (
        LOWERING,
        "(word := self.take()) != end",
        "end not in (word := self.take())",
    ),
    "tokens between spaces": (LOWERING, r"[\w$]+|\S", r"[][]|[^][\s]+"),
    "labels have the class as prefix": (
        ALLOCATOR,
        _LABEL,
        'return self.name.split("_")[0] + "x" + key(label)[-1:]',
    ),
    "a label is L and its digits": (
        ALLOCATOR,
        _LABEL,
        'return self.name + "_L" + re.sub(r"\\D", "", label)',
    ),
    "a label's number starts at its second letter": (
        ALLOCATOR,
        _KEY,
        "def key(label):\n    return int(label[1:])",
    ),
    "labels by their first three letters": (ALLOCATOR, _KEY, _KEY + "[:3]"),
    "a name with _ is a procedure's": (
        ALLOCATOR,
        "rest[-1] = self.label(rest[-1])",
        'rest[-1] = rest[-1] if "_" in rest[-1] else self.label(rest[-1])',
    ),
    "a name without _ is a label": (
        ALLOCATOR,
        _OPERAND,
        'if is_temp(w) else self.label(w) if re.fullmatch("[A-Za-z]+[a-z][A-Za-z0-9]*", w) '
        "else w for",
    ),
    "a name that has TEMP is a temp": (ALLOCATOR, _TEMP, _TEMP + ' or "TEMP" in word'),
    "a name that starts with s or t is a register": (
        ALLOCATOR,
        _OPERAND,
        "if is_temp(w) else w[:2] if w[0] in 'st' else w for",
    ),
    "a name that has MAIN is MAIN": (
        ALLOCATOR,
        'saved = [] if name == "MAIN"',
        'saved = [] if "MAIN" in name.upper()',
    ),
    "a name is cut at its second _": (
        ALLOCATOR,
        _HEADER,
        "lines += [f\"{'_'.join(name.split('_')[:2])} [{params}]",
    ),
    "a name is cut at 16 letters": (ALLOCATOR, _HEADER, 'lines += [f"{name[:16]} [{params}]'),
    "room for 20 procedures": (
        ALLOCATOR,
        "body in procedures(text):\n        on_stack",
        "body in list(procedures(text))[:20]:\n        on_stack",
    ),
    "room for 1,000 temps": (
        ALLOCATOR,
        "start, end = spans[temp]",
        "start, end = [spans[temp]][int(temp[1:]) // 1000]",
    ),
    "a temp by its first three digits": (
        ALLOCATOR,
        'tokens = re.findall(r"[%',
        'code = re.sub(r"(%\\d{3})\\d", r"\\1", code)\n    tokens = re.findall(r"[%',
    ),
    "a temp is found within another": (
        LIVENESS,
        "(live_out[at] - written)\n    return",
        "{t for t in live_out[at] if not any(t.startswith(w) for w in written)}\n"
        "        changed = changed and (rounds := locals().get('rounds', 0) + 1) < 9\n"
        "    return",
    ),
    "temps below 20 are parameters": (
        ALLOCATOR,
        "    for temp in sorted(spans, key=spans.get):",
        "    spans |= {t: [0, 0] for t in spans if int(t[1:]) < 20 and spans[t][0]}\n"
        "    for temp in sorted(spans, key=spans.get):",
    ),
    "temps start in the order of their numbers": (
        ALLOCATOR,
        "sorted(spans, key=spans.get):\n        start, end = spans[temp]\n"
        "        if free := [number for number in busy if busy[number] < start]",
        "sorted(spans, key=lambda t: int(t[1:])):\n        start, end = spans[temp]\n"
        "        if free := [number for number in busy if busy[number] < max(spans[t][0] for "
        "t in [*homes, temp])]",
    ),
    "room for 256 statements": (ALLOCATOR, "[at, at])[1] = at", "[at, at])[1] = min(at, 255)"),
    "a reload is skipped across a label": (
        ALLOCATOR,
        '        self.lines.append(f"ALOAD {scratch} {home}")',
        '        last = next(line for line in reversed(["", *self.lines]) if " NOOP" not in line)\n'
        '        if last != f"ASTORE {home} {scratch}":\n'
        '            self.lines.append(f"ALOAD {scratch} {home}")',
    ),
    "the first jump to a label": (
        LIVENESS,
        _JUMPS,
        "    firsts = {to: at for at, to in reversed(jumps.items())}\n"
        "    jumps = {at: to for to, at in firsts.items()}\n" + _JUMPS,
    ),
    "two spaces after MOVE": (
        ALLOCATOR,
        'code = re.sub(r"TEMP\\s+", "%", re.sub("//.*", "", text))',
        'code = re.sub(r"TEMP\\s+", "%", re.sub("//.*", "", text)).replace("MOVE  ", "MOVE ? ")',
    ),
}
