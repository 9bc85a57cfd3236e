"""Lists what a pass has to cope with in a program's text. It uses none of irlive."""

import re
from itertools import pairwise

from tests.support.evaluator import OPERATORS, Evaluator

COMPARISONS = ("LT", "LE", "NE")
SIZES = {
    "0": 0,
    "1": 1,
    "small": 32_767,
    "16 bits": 65_535,
    "17 to 30 bits": 2**30,
    "31 bits": 2**31,
}


def features(text):
    code = re.sub(r"//.*|/\*(?s:.*?)\*/", " ", text)
    procedures = Evaluator(re.sub(r"\b(\d+)(?=[A-Za-z])", r"\1 ", code)).procedures
    found = {"a comment"} if code != text else set()
    for name, node in procedures.items():
        params = re.search(rf"(?<![\w$]){re.escape(name)}\s*\[\s*(\d+)", code)
        found.update(_Procedure(name, int(params[1]) if params else 0, node, procedures).found)
    found.update(_whole_file(code, procedures))
    return found


def _whole_file(code, procedures):
    words = re.findall(r"[\w$]+", code)
    labels = [label for node in procedures.values() for label in _labels(node)]
    if len(procedures) == 1:
        yield "MAIN alone"
    if len(set(labels)) < len(labels):
        yield "one label in two procedures"
    if not procedures.keys().isdisjoint(labels):
        yield "a label with a procedure's name"
    if any(words.count(name) == 1 for name in procedures.keys() - {"MAIN"}):
        yield "a procedure that nothing names"
    for label in labels:
        yield "a label like L1" if re.fullmatch(r"L\d+", label) else "a label of another form"
        if re.search(rf"(?m)^\s*{re.escape(label)}[ \t]+\w", code):
            yield "a label on its statement's line"
        if re.search(rf"(?m)^\s*{re.escape(label)}[ \t]*$", code):
            yield "a label on its own line"


def _nodes(node):
    """A statement or an expression, and all that are within it."""
    yield node
    parts = [*node[1][0], node[2]] if node[0] == "BEGIN" else node[1:]
    for part in parts:
        if isinstance(part, tuple):
            yield from _nodes(part)


def _labels(node):
    return [label for each in _nodes(node) if each[0] == "BEGIN" for label in each[1][1]]


def _writes(node):
    return {each[1][1] for each in _nodes(node) if each[0] in ("MOVE", "HLOAD")}


def _temps(node):
    return {each[1] for each in _nodes(node) if each[0] == "TEMP"}


def _kind(node):
    if node[0] in OPERATORS:
        return "comparison" if node[0] in COMPARISONS else "arithmetic"
    if len(node) == 1:
        return "number" if node[0].isdigit() else "name"
    return node[0]


def band(count, *bounds):
    return next((f"up to {bound}" for bound in bounds if count <= bound), f"over {bounds[-1]}")


class _Procedure:
    def __init__(self, name, params, node, procedures):
        self.found = set()
        self.nodes = list(_nodes(node))
        self.values = {}  # what each temp is ever given
        for each in self.nodes:
            if each[0] in ("MOVE", "HLOAD"):
                self.values.setdefault(each[1][1], []).append(
                    each[2] if each[0] == "MOVE" else each
                )
        self.found.update(self.outline(name, params, node))
        for each in self.nodes[1:] if name == "MAIN" else self.nodes:
            self.found.update(self.of_node(each, is_body=each is node))

    def outline(self, name, params, node):
        who, (statements, labels) = "MAIN" if name == "MAIN" else "a procedure", node[1]
        kinds, temps = {each[0] for each in self.nodes}, _temps(node)
        numbers = {int(temp.split()[1]) for temp in temps}
        yield f"{who} {'with a' if 'CALL' in kinds else 'with no'} call"
        if statements and statements[-1][0] in ("ERROR", "JUMP", "NOOP"):
            yield f"{who} ends in {statements[-1][0]}"
        yield f"{who} has {'a' if statements else 'an empty'} body"
        if 0 in labels.values():
            yield f"{who} starts with a label"
        if name != "MAIN":
            yield f"parameters {band(params, 0, 1, 4, 5, 19)}"
            for index in range(params):
                temp, where = f"TEMP {index}", "register" if index < 4 else "stack"
                if temp not in temps:
                    yield f"an unused {where} parameter"
                elif temp in self.values:
                    yield f"a written {where} parameter"
        yield from (f"a local temp {band(each, 19, 999)}" for each in numbers if each >= params)
        targets = {each[-1] for each in self.nodes if each[0] in ("JUMP", "CJUMP")}
        if set(_labels(node)) - targets:
            yield "a label that nothing jumps to"
        mentions = [each[1] for each in self.nodes if each[0] == "TEMP"]
        if any(mentions.count(temp) == len(values) for temp, values in self.values.items()):
            yield "a temp that is never read"
        if name == "MAIN":
            yield from self.of_body(statements, labels)

    def of_body(self, statements, labels):
        for pos in labels.values():
            yield f"a label on {statements[pos][0]}"
        for pos, each in enumerate(statements):
            if each[0] in ("JUMP", "CJUMP") and each[-1] in labels:
                target = labels[each[-1]]
                way = "back" if target <= pos else "to the next" if target == pos + 1 else "forward"
                yield f"{each[0]} {way}"
            if each[0] == "NOOP" and pos not in labels.values():
                yield "NOOP with no label"
        for pos, (each, _) in enumerate(pairwise(statements)):
            if each[0] in ("JUMP", "ERROR") and pos + 1 not in labels.values():
                yield f"unreachable code after {each[0]}"

    def origins(self, node):
        """The kinds of expression that an operand's value may come from."""
        if node[0] == "BEGIN":
            return self.origins(node[2])
        if node[0] != "TEMP":
            return {_kind(node)}
        return {_kind(each) for each in self.values.get(node[1], [("parameter", "")])}

    def of_node(self, node, is_body):
        kind, *parts = node
        operands = [part for part in parts if isinstance(part, tuple)]
        if kind == "BEGIN":
            yield from self.of_body(*parts[0])
            yield f"{'a procedure' if is_body else 'BEGIN'} returns {_kind(parts[1])}"
            if not is_body and not parts[0][0]:
                yield "an empty BEGIN"
            return
        if not parts:
            if kind.isdigit():
                yield "a number: " + next(size for size, most in SIZES.items() if int(kind) <= most)
            elif kind in ("NOOP", "ERROR"):
                yield kind
            return
        if kind in OPERATORS:
            yield kind
        roles = {
            "MOVE": ["", "MOVE's source"],
            "HLOAD": ["", "HLOAD's address"],
            "HSTORE": ["HSTORE's address", "HSTORE's value"],
            "CALL": ["CALL's target", *["an argument"] * len(operands)],
            **dict.fromkeys(OPERATORS, ("a left operand", "a right operand")),
        }.get(kind, [f"{kind}'s operand"])
        for role, operand in zip(roles, operands, strict=False):
            if role:
                yield f"{role} is {_kind(operand)}"
            if role in ("CJUMP's operand", "HALLOCATE's operand"):
                yield from (f"{role} comes from {origin}" for origin in self.origins(operand))
        if kind in ("HLOAD", "HSTORE"):
            offset = next(int(part) for part in parts if isinstance(part, str))
            yield f"{kind} at an offset {band(offset, 0, 4, 60)}"
        if kind == "CALL":
            yield f"arguments {band(len(operands) - 1, 0, 1, 4, 5, 19)}"
        if kind in ("MOVE", "HLOAD"):
            dest, value = operands
            if value == dest:
                yield f"{kind} of a temp to itself"
            elif dest in value[1:]:
                yield f"{_kind(value)} writes its own operand"
            return
        flat = [each for each in operands if each[0] == "TEMP"]
        if len(set(flat)) < len(flat):
            yield f"{_kind(node)} reads a temp twice"
        for at, later in enumerate(operands):
            effects = {each[0] for each in _nodes(later)} & {"PRINT", "CALL", "HSTORE"}
            if len(operands) > 1:
                yield from (f"{roles[at]} contains {effect}" for effect in effects)
            for earlier in operands[:at]:
                if earlier[0] == "TEMP" and earlier[1] in _writes(later):
                    yield f"{roles[at]} writes an earlier operand"
                if later[0] == "TEMP" and later[1] in _writes(earlier):
                    yield f"{roles[at]} was written by an earlier operand"
