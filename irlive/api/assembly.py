"""Builds a program from public Procedures, for `Program.of`.

The procedures are written out and parsed, since a program has a text. They are validated first, or
an operand could smuggle in other statements.
"""

from collections.abc import Iterable

from irlive.api.validation import PATH, Validator, are_kanga, place
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.ir.packed import Unit
from irlive.ir.reading.parser import parse_source
from irlive.ir.statements import Procedure, procedure_lines


def assemble(procedures: Iterable[Procedure]) -> Unit:
    procedures = list(procedures)
    for each in procedures:
        if not isinstance(each, Procedure):
            raise TypeError(
                f"expected procedures, such as program[name], not {type(each).__name__}"
            )
    if not procedures:
        raise IRError("a program needs a procedure", PATH)
    kanga = are_kanga(procedures)
    validator = Validator(kanga=kanga, has_temps=not kanga)
    lines: list[str] = []
    owners: list[tuple[Procedure, int | None]] = []  # the procedure and position of each line
    for procedure in procedures:
        validator.check(procedure)
        positions = [None, *range(len(procedure))]  # the header comes first
        for pos, text in zip(positions, procedure_lines(procedure), strict=True):
            if lines and pos is None:
                text = "\n" + text
            lines.append(text)
            owners += [(procedure, pos)] * text.count("\n")
    try:
        return parse_source(Source(PATH, "".join(lines)))
    except IRError as error:
        for problem in (error, *error.others):
            if problem.line:
                procedure, pos = owners[min(problem.line, len(owners)) - 1]
                problem.message = f"{place(procedure, pos)}: {problem.message}"
        raise
