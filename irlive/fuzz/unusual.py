"""Tells what is unusual in a program: legal, but not what a MiniJava front end emits.

A program with none of these traits is *typical*. A pass that fails on a typical program will fail
on real input, so `test` tries those first, and keeps them typical while it shrinks them.
"""

from collections import Counter
from collections.abc import Iterator
from enum import Enum
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter

from irlive.fuzz.piglet_tree import Node, PigletTree
from irlive.fuzz.restyling import has_a_label_beside
from irlive.ir.reading import words


class Trait(Enum):
    """Each value completes the sentence "The program is unusual, because ..."."""

    CHANGED_OPERAND = "an operand changes a temp that an earlier operand has read"
    CALL_BY_NAME = "a call does not go through a temp"
    SHARED_LABEL = "two procedures use the same label"
    SELF_COPY = "it copies a temp to itself"
    BRANCH_BACK = "a CJUMP jumps backward"
    NO_PARAMETER = "a procedure or a call has no parameter, not even `this`"
    ADDRESS_OPERAND = "HALLOCATE or a procedure's name stands where a front end has a temp"
    UNREACHABLE = "a statement with no label follows a JUMP or an ERROR"
    FINAL_ERROR = "a body ends in ERROR"
    UNUSED_LABEL = "nothing jumps to one of its labels"
    ODD_CONDITION = "a CJUMP tests a number other than 0 and 1"
    PRINT_IN_OPERAND = "a PRINT stands within an operand"
    EMPTY_BEGIN = "a BEGIN within an expression has no statement"
    READ_FIRST = "a loop reads a temp above the first statement that sets it"
    # The course's microIR files have neither of these.
    LITERAL_OPERAND = "a number is an operand, where the course's microIR has a temp"
    LABEL_BESIDE = "a label shares a line with its statement, unlike in the course's microIR"


# IIT Madras grades allocators on a program that has these, though no front end wrote it.
TYPICAL_OF_MICRO_IR = frozenset([Trait.CALL_BY_NAME, Trait.NO_PARAMETER])


@lru_cache(maxsize=8)  # a reducer compares each candidate with its best so far
def traits_of(text: str, language: str) -> set[Trait]:
    """Return the traits of a program that is in the language's grammar."""
    tree = PigletTree(text)
    found = {trait for node in tree.nodes for trait in _node_traits(tree, node)}
    labels: Counter[str] = Counter()
    for procedure in tree.of_kind("procedure"):
        statements = procedure.statements()
        found.update(_procedure_traits(tree, statements))
        if _reads_a_local_first(tree, procedure, statements):
            found.add(Trait.READ_FIRST)
        labels.update(label for node in statements for label in tree.labels(node))
    if max(labels.values(), default=0) > 1:
        found.add(Trait.SHARED_LABEL)
    if language != "microIR":
        found.discard(Trait.LITERAL_OPERAND)
        return found
    if has_a_label_beside(text):
        found.add(Trait.LABEL_BESIDE)
    return found - TYPICAL_OF_MICRO_IR


def _reads_a_local_first(tree: PigletTree, procedure: Node, statements: list[Node]) -> bool:
    params = {f"TEMP {index}" for index in range(tree.params(procedure))}
    first_places = {tree.tokens[at]: at for at in reversed(range(procedure.start, procedure.end))}
    writes = [(tree.written(node), node.keyword + 1) for node in statements if tree.written(node)]
    first_writes = dict(sorted(writes, key=itemgetter(1), reverse=True))
    return any(
        first_places[temp or ""] < at for temp, at in first_writes.items() if temp not in params
    )


def _procedure_traits(tree: PigletTree, statements: list[Node]) -> Iterator[Trait]:
    places = {label: node.start for node in statements for label in tree.labels(node)}
    jumps = [node for node in statements if tree.word(node) in ("JUMP", "CJUMP")]
    if places.keys() - {tree.tokens[jump.end - 1] for jump in jumps}:
        yield Trait.UNUSED_LABEL
    values: dict[str, set[str]] = {}  # the first token of each value that a temp is given
    for node in statements:
        if temp := tree.written(node):
            is_move = tree.word(node) == "MOVE"
            values.setdefault(temp, set()).add(tree.word(node.operands[0] if is_move else node))
    for branch in (jump for jump in jumps if jump.operands):
        if places[tree.tokens[branch.end - 1]] <= branch.start:
            yield Trait.BRANCH_BACK
        condition = tree.word(branch.operands[0])
        if all(each.isdigit() and int(each) > 1 for each in values.get(condition, [condition])):
            yield Trait.ODD_CONDITION


def _node_traits(tree: PigletTree, node: Node) -> Iterator[Trait]:
    word, operands = tree.word(node), list(map(tree.word, node.operands))
    yield from _body_traits(tree, node)
    if word == "MOVE" and operands == [tree.written(node)]:
        yield Trait.SELF_COPY
    if word != "MOVE" and any(map(str.isdigit, operands)):
        yield Trait.LITERAL_OPERAND
    if word == "CALL" and len(operands) == 1:
        yield Trait.NO_PARAMETER
    if word == "CALL" and (_is_name(operands[0]) or operands[0].isdigit()):
        yield Trait.CALL_BY_NAME
        del operands[0]
    if word != "MOVE" and "HALLOCATE" in operands:
        yield Trait.ADDRESS_OPERAND
    if word not in ("MOVE", "HSTORE") and any(map(_is_name, operands)):
        yield Trait.ADDRESS_OPERAND
    read: set[str] = set()
    for operand in node.operands if len(node.operands) > 1 else ():
        if not read.isdisjoint(map(tree.written, operand.descendants())):
            yield Trait.CHANGED_OPERAND
        read.add(tree.word(operand))


def _body_traits(tree: PigletTree, node: Node) -> Iterator[Trait]:
    body = list(map(tree.word, node.body))
    if body[-1:] == ["ERROR"]:
        yield Trait.FINAL_ERROR
    for before, statement in pairwise(node.body):
        if tree.word(before) in ("JUMP", "ERROR") and not tree.labels(statement):
            yield Trait.UNREACHABLE
    if node.kind == "procedure" and tree.tokens[node.start + 1 : node.start + 3] == ["[", "0"]:
        yield Trait.NO_PARAMETER
    if tree.word(node) == "BEGIN" and "PRINT" in body:
        yield Trait.PRINT_IN_OPERAND
    if tree.word(node) == "BEGIN" and not body:
        yield Trait.EMPTY_BEGIN


def _is_name(token: str) -> bool:
    return token not in words.PIGLET_WORDS and not (token.isdigit() or token.startswith("TEMP "))
