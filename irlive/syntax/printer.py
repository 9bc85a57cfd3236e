"""Statements and programs as text."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from irlive.ir import KEYWORD, MAIN, NONE, OPERATORS, Fields, Op, Unit

_TEMPLATES = {
    **{op: KEYWORD[op] for op in (Op.NOOP, Op.ERROR, Op.END)},
    **{op: f"{KEYWORD[op]} {{2}}" for op in (Op.JUMP, Op.PRINT, Op.RETURN, Op.CALL)},
    **{op: f"{KEYWORD[op]} {{0}} {{2}}" for op in (Op.ALOAD, Op.ASTORE)},
    Op.CJUMP: "CJUMP {1} {2}",
    Op.HSTORE: "HSTORE {1} {3} {2}",
    Op.HLOAD: "HLOAD {0} {1} {3}",
    Op.HALLOCATE: "MOVE {0} HALLOCATE {2}",
    Op.PASSARG: "PASSARG {3} {2}",
}


def statement_text(statement: Fields, spell: Callable[[int], str]) -> str:
    op, dest, left, right, literal, args = statement
    simple = literal if right == NONE else spell(right)
    if op in OPERATORS:
        return f"MOVE {spell(dest)} {KEYWORD[op]} {spell(left)} {simple}"
    if op == Op.MOVE:
        return f"MOVE {spell(dest)} {simple}"
    if op == Op.CALL and dest != NONE:
        arguments = "".join([f"{spell(arg)} " for arg in args])
        return f"MOVE {spell(dest)} CALL {simple} ( {arguments})"
    return _TEMPLATES[op].format(
        dest != NONE and spell(dest), left != NONE and spell(left), simple, literal
    )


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
