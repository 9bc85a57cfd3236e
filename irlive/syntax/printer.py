"""Statements and programs as text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import compress, count

from irlive.ir import KEYWORD, MAIN, NONE, OPERATORS, Fields, Op, Procedure, Unit

_TEMPLATES = {
    **{op: KEYWORD[op] for op in (Op.NOOP, Op.ERROR, Op.END)},
    **{op: f"{KEYWORD[op]} {{2}}" for op in (Op.JUMP, Op.PRINT, Op.RETURN, Op.CALL)},
    **{op: f"{KEYWORD[op]} {{0}} {{2}}" for op in (Op.ALOAD, Op.ASTORE)},
    **{op: f"MOVE {{0}} {KEYWORD[op]} {{1}} {{2}}" for op in OPERATORS},
    Op.MOVE: "MOVE {0} {2}",
    Op.CJUMP: "CJUMP {1} {2}",
    Op.HSTORE: "HSTORE {1} {3} {2}",
    Op.HLOAD: "HLOAD {0} {1} {3}",
    Op.HALLOCATE: "MOVE {0} HALLOCATE {2}",
    Op.PASSARG: "PASSARG {3} {2}",
}
_IS_CALL = bytes(op == Op.CALL for op in range(256))


def statement_text(statement: Fields, spell: Callable[[int], str]) -> str:
    op, dest, left, right, literal, args = statement
    simple = literal if right == NONE else spell(right)
    if op == Op.CALL and dest != NONE:
        arguments = "".join([f"{spell(arg)} " for arg in args])
        return f"MOVE {spell(dest)} CALL {simple} ( {arguments})"
    return _TEMPLATES[op].format(
        dest != NONE and spell(dest), left != NONE and spell(left), simple, literal
    )


def statement_texts(procedure: Procedure, span: range, spell: Callable[[int], str]) -> list[str]:
    """`statement_text` of a run of positions, a column at a time, which is three times as fast."""
    ops, dests, lefts, rights, literals, args, _ = procedure.columns().cut(span.start, span.stop)
    variables = {*dests, *lefts, *rights} - {NONE}
    names = dict(zip(variables, map(spell, variables), strict=True))
    simples = map(names.get, rights, literals)
    fields = map(names.get, dests), map(names.get, lefts), simples, literals
    texts = list(map(str.format, map(_TEMPLATES.__getitem__, ops), *fields))
    for at in compress(count(), ops.translate(_IS_CALL)):
        texts[at] = statement_text(
            (Op.CALL, dests[at], NONE, rights[at], literals[at], args[at]), spell
        )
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
