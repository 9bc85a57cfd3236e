"""Small faults planted in right Kanga, one statement to a line."""

import re

REGISTER = re.compile(r"\b[astv]\d\b")
REGISTERS = [
    f"{bank}{n}" for bank, size in (("a", 4), ("s", 3), ("t", 5), ("v", 2)) for n in range(size)
]


KINDS = ["register"] * 4 + ["slot", "header", "jump", "drop", "repeat", "swap"]


def mutate(kanga, rng, kinds=KINDS):
    """The changed text and the numbers of the lines concerned, or None if nothing changed."""
    lines = kanga.split("\n")
    kind = rng.choice(kinds)
    pattern = {"register": REGISTER, "slot": "SPILLEDARG|PASSARG", "header": r"\[", "jump": "JUMP"}
    candidates = [
        at for at, line in enumerate(lines) if re.search(pattern.get(kind, r"^ +\w"), line)
    ]
    if not candidates:
        return None
    at = rng.choice(candidates)
    line, changed = lines[at], {at + 1}

    def replace(pattern, make):
        found = rng.choice(list(re.finditer(pattern, line)))
        lines[at] = line[: found.start()] + str(make(found[0])) + line[found.end() :]

    if kind == "register":
        replace(REGISTER, lambda _: rng.choice(REGISTERS))
    elif kind in ("slot", "header"):
        least = int("PASSARG" in line)
        replace(
            r"(?<=ARG )\d+|(?<=\[)\d+", lambda old: max(least, int(old) + rng.choice([-4, -1, 1]))
        )
    elif kind == "jump":
        start = max(n for n in range(at) if "[" in lines[n])
        body = lines[start + 1 : lines.index("END", at)]
        replace(r"\S+$", lambda _: rng.choice([each.split()[0] for each in body if each[0] != " "]))
    elif kind == "drop":
        del lines[at]
    elif kind == "repeat":
        lines[at] = line * 2
    elif lines[at + 1].startswith(" "):
        lines[at : at + 2], changed = [lines[at + 1], line], {at + 1, at + 2}
    text = "\n".join(lines)
    return None if text == kanga else (text, changed)


def points_at(finding, changed, before, after):
    """Whether a finding names a changed line, or a read of what one wrote before or writes now."""
    numbers = re.findall(r"(?:line|then) (\d+)", finding.message)
    if changed & {finding.line, *map(int, numbers)}:
        return True
    written = set()
    for number in changed:
        for text in (before, after):
            line = text.split("\n")[number - 1]
            written.update(re.findall(r"(?:MOVE|LOAD|ASTORE) (\w\d\b|SPILLEDARG \d+)", line))
            written.update(re.findall(r"PASSARG \d+", line))
    return finding.location in written
