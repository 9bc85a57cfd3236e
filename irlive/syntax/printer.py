"""Statements and programs as text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import compress, count

from irlive.ir import KEYWORD, MAIN, NONE, OPERATORS, Fields, Op, Procedure, Unit

# A statement is written as its first word, dest, second word, left, literal and right, if any.
_COMPUTING = (*OPERATORS, Op.HALLOCATE)
_FIRST_WORD = ["MOVE" if op in _COMPUTING else KEYWORD[op] for op in sorted(KEYWORD)]
_SECOND_WORD = [f" {KEYWORD[op]}" if op in _COMPUTING else "" for op in sorted(KEYWORD)]
_IS_CALL = bytes(op == Op.CALL for op in range(256))


def statement_text(statement: Fields, spell: Callable[[int], str]) -> str:
    op, dest, left, right, literal, args = statement
    written = "" if dest == NONE else f" {spell(dest)}"
    operands = "" if left == NONE else f" {spell(left)}"
    operands += "" if literal is None else f" {literal}"
    operands += "" if right == NONE else f" {spell(right)}"
    if op == Op.CALL and dest != NONE:
        arguments = "".join([f"{spell(arg)} " for arg in args])
        return f"MOVE{written} CALL{operands} ( {arguments})"
    return f"{_FIRST_WORD[op]}{written}{_SECOND_WORD[op]}{operands}"


def statement_texts(procedure: Procedure, span: range, spell: Callable[[int], str]) -> list[str]:
    """`statement_text` of a run of positions, with each variable spelt once."""
    part = slice(span.start, span.stop)
    ops, dests = procedure.ops[part], procedure.dests[part]
    lefts, rights = procedure.lefts[part], procedure.rights[part]
    names = {variable: f" {spell(variable)}" for variable in {*dests, *lefts, *rights} - {NONE}}
    names[NONE] = ""
    literals = ["" if literal is None else f" {literal}" for literal in procedure.literals[part]]
    texts = [
        f"{_FIRST_WORD[op]}{names[dest]}{_SECOND_WORD[op]}{names[left]}{literal}{names[right]}"
        for op, dest, left, literal, right in zip(ops, dests, lefts, literals, rights, strict=True)
    ]
    for at in compress(count(), ops.translate(_IS_CALL)):
        if dests[at] != NONE:
            pos = span.start + at
            call = (
                Op.CALL,
                dests[at],
                NONE,
                rights[at],
                procedure.literals[pos],
                procedure.args[pos],
            )
            texts[at] = statement_text(call, spell)
    return texts


def program_lines(unit: Unit, notes: Mapping[str, str] | None = None) -> Iterator[str]:
    """The program, a line at a time. `notes` has a comment to follow each procedure."""
    for index, procedure in enumerate(unit.procedures.values()):
        if index:
            yield "\n"
        yield header_text(procedure.name, procedure.params, procedure.frame)
        labels, last = procedure.labels_by_position(), len(procedure) - 1
        for pos, statement in enumerate(procedure.fields()):
            text = statement_text(statement, unit.spell)
            yield statement_line(labels.get(pos, ()), text, is_exit=pos == last)
        if procedure.ops[-1] == Op.RETURN:
            yield "END\n"
        if notes:
            yield f"// {notes[procedure.name]}\n"


def statement_line(labels: Sequence[str], text: str, *, is_exit: bool) -> str:
    names = " ".join(labels)
    return f"{names} {text}\n".lstrip() if is_exit else f"{names:7} {text}\n"


def header_text(name: str, params: int, frame: tuple[int, int] | None) -> str:
    if frame:
        return f"{name} [{params}] [{frame[0]}] [{frame[1]}]\n"
    return "MAIN\n" if name == MAIN else f"{name} [{params}]\nBEGIN\n"
