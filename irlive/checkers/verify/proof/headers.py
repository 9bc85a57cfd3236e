"""Checks what a proof needs of a procedure's header and names, whichever path a run takes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from irlive.backend.courses.languages import arguments_problem, frame_size_problem
from irlive.base.wording import count_of, quote
from irlive.checkers.lint.findings import ERROR, Reporter
from irlive.checkers.lint.structure import frame_errors_in_statements, name_clashes, procedure_names
from irlive.checkers.verify.proof.inputs import Convention, Translation
from irlive.ir import machine
from irlive.ir.packed import PackedProcedure, temp_name
from irlive.ir.printing import quad_text
from irlive.ir.quads import NONE, Op
from irlive.liveness.analysis import analyze_procedure


class HeaderError(NamedTuple):
    code: str
    message: str
    pos: int = NONE  # in the target; NONE for its header
    location: str | None = None


def find_header_errors(
    translation: Translation, source: PackedProcedure, convention: Convention
) -> Iterator[HeaderError]:
    target = translation.matched[source.name]
    passed = convention.passarg(source.params - 1)
    matters = passed or machine.stack_arguments(target.params) or not target.frame
    if target.params != source.params and matters:
        takes = f"{quote(source.name)} takes {count_of(source.params, 'argument')}"
        message = f"the header's first number is {target.params}, but {takes}"
        yield HeaderError("wrong-header", message)
    elif problem := arguments_problem(target, passed):
        yield HeaderError("arguments-out-of-frame", problem)
    if not target.frame:
        yield from _lost_labels(target)
        return
    if problem := frame_size_problem(target):
        yield HeaderError("wrong-header", problem)
    report = Reporter(translation.target, target)
    for each in (
        *frame_errors_in_statements(report),
        *procedure_names(report),
        *name_clashes(report),
    ):
        if each.severity == ERROR:
            yield HeaderError(each.code, each.message, each.pos, each.var)


def _lost_labels(target: PackedProcedure) -> Iterator[HeaderError]:
    """A lowering pass that takes a label for an expression turns it into a statement."""
    mentioned = {name: pos for pos, name in target.procedure_mentions().items()}
    for label in sorted(target.absent_labels):
        message = f"label {quote(label)} is not defined"
        if (pos := mentioned.get(label)) is not None:
            message += f": it has become `{quad_text(target[pos], temp_name)}`"
        pos = mentioned.get(label, target.literals.index(label))
        yield HeaderError("undefined-label", message, pos)


def surplus_arguments(translation: Translation) -> dict[str, int]:
    """Return the most arguments that each source procedure is given, if it declares fewer.

    A call through a temp is taken to reach a procedure that fits it, where there is one.
    """
    procedures, most = translation.source.procedures, defaultdict[str | None, int](int)
    fitting = {each.params for each in translation.addressed}
    for procedure in procedures.values():
        for pos in procedure.positions_of(Op.CALL):
            name, given = procedure.literals[pos], len(procedure.args[pos])
            if isinstance(name, str):
                most[name] = max(most[name], given)
            elif given not in fitting:
                most[None] = max(most[None], given)
    for each in translation.addressed:
        most[each.name] = max(most[each.name], most[None])
    return {name: most[name] for name, each in procedures.items() if most[name] > each.params}


def reads_beyond_header(
    translation: Translation, source: PackedProcedure, given: int
) -> Iterator[HeaderError]:
    """Report a read of an undeclared argument.

    The Piglet interpreters deliver it, while the proof would take its temp for unset.
    """
    unset = analyze_procedure(translation.source, source).unset_at_entry()
    for temp in sorted(unset.intersection(range(given))):
        declares = f"{quote(source.name)} declares {count_of(source.params, 'argument')}"
        message = f"{declares}, but is given {given} and reads {temp_name(temp)}"
        yield HeaderError("beyond-header", f"{message}\nthe cause lies in the source")
