"""What a proof needs of a procedure's header and names, whatever way a run takes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from irlive import machine
from irlive.analysis.procedure import analyze_procedure
from irlive.checks.findings import ERROR, Reporter
from irlive.checks.frames import statement_misfits
from irlive.checks.names import name_clashes, procedure_names
from irlive.courses.frames import arguments_misfit, size_misfit
from irlive.errors import count_of, quote
from irlive.ir import NONE, Op, Procedure, temp_name
from irlive.verification.checking.guesses import Convention, Translation


class Misfit(NamedTuple):
    code: str
    message: str
    pos: int = NONE  # in the target; NONE for its header
    location: str | None = None


def header_misfits(
    translation: Translation, source: Procedure, convention: Convention
) -> Iterator[Misfit]:
    target = translation.matched[source.name]
    passed = convention.passarg(source.params - 1)
    matters = passed or machine.stack_arguments(target.params) or not target.frame
    if target.params != source.params and matters:
        takes = f"{quote(source.name)} takes {count_of(source.params, 'argument')}"
        yield Misfit("wrong-header", f"the header's first number is {target.params}, but {takes}")
    elif problem := arguments_misfit(target, passed):
        yield Misfit("arguments-out-of-frame", problem)
    if not target.frame:
        return
    if problem := size_misfit(target):
        yield Misfit("wrong-header", problem)
    report = Reporter(translation.target, target)
    for each in (*statement_misfits(report), *procedure_names(report), *name_clashes(report)):
        if each.severity == ERROR:
            yield Misfit(each.code, each.message, each.pos, each.var)


def surplus_arguments(translation: Translation) -> dict[str, int]:
    """The most arguments that each procedure of the source is given, if more than it declares.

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
    translation: Translation, source: Procedure, given: int
) -> Iterator[Misfit]:
    """The Piglet interpreters deliver such an argument, and the proof takes its temp for unset."""
    unset = analyze_procedure(translation.source, source).unset_at_entry()
    for temp in sorted(unset.intersection(range(given))):
        declares = f"{quote(source.name)} declares {count_of(source.params, 'argument')}"
        message = f"{declares}, but is given {given} and reads {temp_name(temp)}"
        yield Misfit("beyond-header", f"{message}\nthe cause lies in the source")
