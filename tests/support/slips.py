"""One change of a given kind to right Kanga that has one statement on each line."""

import re

from tests.support.mutations import REGISTERS

_REGISTER = r"\b[astv]\d\b"
_DESTINATION = rf"(?:(?<=MOVE )|(?<=LOAD )){_REGISTER}"
_PATTERNS = {
    "operand": rf"(?<!MOVE )(?<!LOAD ){_REGISTER}",
    "destination": _DESTINATION,
    "number": r"(?<!ARG )(?<= )\d+\b",
    "slot": r"(?<=SPILLEDARG )\d+",
    "label": r"(?:(?<= JUMP )|(?<=CJUMP \w\d ))\S+$",
    "PASSARG": r"(?<=PASSARG )\d+",
}
KINDS = (*_PATTERNS, "dropped", "added", "swapped")


def slip(kanga, kind, rng):
    """Return the changed text and the numbers of the lines concerned, or None if there is no place.

    A dropped statement concerns the two lines that stood around it.
    """
    lines = kanga.split("\n")
    pattern = _PATTERNS.get(kind, r"^ +\w")
    places = [at for at, line in enumerate(lines) if re.search(pattern, line) and "//" not in line]
    if not places:
        return None
    at = rng.choice(places)
    start = max(n for n in range(at) if "[" in lines[n])
    body = lines[start + 1 : lines.index("END", at)]
    concerned = {at + 1}
    if kind == "dropped":
        del lines[at]
        concerned = {at, at + 1}
    elif kind == "added":
        lines.insert(at, rng.choice([line for line in body if line[0] == " "]))
        # Of two equal lines in a row, either may be the added one.
        concerned |= {n + 1 for n in (at - 1, at + 1) if lines[n] == lines[at]}
    elif kind == "swapped" and lines[at + 1].startswith(" "):
        lines[at : at + 2] = lines[at + 1], lines[at]
        concerned = {at + 1, at + 2}
    elif kind != "swapped":
        old = rng.choice(list(re.finditer(pattern, lines[at])))
        new = rng.choice(_others(kind, old[0], body))
        lines[at] = f"{lines[at][: old.start()]}{new}{lines[at][old.end() :]}"
    return "\n".join(lines), concerned


def _others(kind, old, body):
    if kind == "label":
        return [line.split()[0] for line in body if line[0] != " "]
    if kind == "number":
        return [int(old) + step for step in (1, 4, 8)]
    if kind in ("slot", "PASSARG"):
        least = 1 if kind == "PASSARG" else 0
        return [max(least, int(old) + step) for step in (-2, -1, 1, 2)]
    return REGISTERS


def lines_named(finding):
    return {finding.line, *map(int, re.findall(r"\bline (\d+)", finding.message))}
