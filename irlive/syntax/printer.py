"""Statements and programs as text."""

from collections.abc import Callable, Iterator, Mapping

from irlive.ir import KEYWORD, MAIN, NONE, OPERATORS, Fields, Op, Procedure, Unit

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
        yield _header(procedure)
        labels = procedure.labels_by_position()
        for pos, statement in enumerate(procedure.fields()):
            names, text = " ".join(labels.get(pos, ())), statement_text(statement, unit.spell)
            if pos < len(procedure) - 1:
                yield f"{names:7} {text}\n"
            else:
                yield f"{names} {text}\n".lstrip()
        if procedure.ops[-1] == Op.RETURN:
            yield "END\n"
        if notes:
            yield f"// {notes[procedure.name]}\n"


def _header(procedure: Procedure) -> str:
    name, params, frame = procedure.name, procedure.params, procedure.frame
    if frame:
        return f"{name} [{params}] [{frame.slots}] [{frame.most_arguments}]\n"
    return "MAIN\n" if name == MAIN else f"{name} [{params}]\nBEGIN\n"
