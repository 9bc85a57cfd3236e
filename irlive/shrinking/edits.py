"""What the ways to shrink flat code share."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace

from irlive.ir import MAIN
from irlive.shrinking.specimen import Place, Specimen
from irlive.statements.values import Procedure, Statement
from irlive.syntax.printer import header_text, statement_line

EXITS = ("RETURN", "END")
JUMPS = ("JUMP", "CJUMP")


def places(specimen: Specimen) -> Iterator[tuple[Place, Statement]]:
    for procedure in specimen.procedures:
        for pos, statement in enumerate(procedure.statements[:-1]):
            yield (procedure.name, pos), statement


def temps_read(statement: Statement) -> list[str]:
    return [arg for arg in statement.args if isinstance(arg, str) and arg.startswith("TEMP ")]


def parameters(procedure: Procedure) -> list[str]:
    return [f"TEMP {index}" for index in range(procedure.params)]


def constant(statement: Statement, value: int | str) -> Statement:
    return replace(statement, op="MOVE", args=(value,))


def renamed(statement: Statement, names: Mapping[str, str]) -> Statement:
    return Statement(
        statement.op,
        statement.dest and names.get(statement.dest, statement.dest),
        tuple(names.get(arg, arg) if isinstance(arg, str) else arg for arg in statement.args),
        tuple(names.get(label, label) for label in statement.labels),
    )


def edited(
    specimen: Specimen,
    chosen: Collection[Place],
    edit: Callable[[Place, Statement], Statement | None],
) -> list[Procedure]:
    """With the chosen statements changed, or dropped where `edit` gives None."""
    return [
        rebuilt(
            procedure,
            [
                edit((procedure.name, pos), each) if (procedure.name, pos) in chosen else each
                for pos, each in enumerate(procedure)
            ],
        )
        for procedure in specimen.procedures
    ]


def rebuilt(procedure: Procedure, statements: list[Statement | None]) -> Procedure:
    """Whatever reads a temp that is no longer set goes too. A label that is needed stays."""
    set_before = {each.dest for each in procedure}
    while True:
        gone = set_before - {each.dest for each in statements if each} - set(parameters(procedure))
        readers = [
            pos
            for pos, each in enumerate(statements[:-1])
            if each and not gone.isdisjoint(temps_read(each))
        ]
        if not readers:
            break
        for pos in readers:
            statements[pos] = None
    targets = {each.args[-1] for each in statements if each and each.op in JUMPS}
    kept = []
    for old, new in zip(procedure, statements, strict=True):
        if new:
            kept.append(new)
        elif labels := tuple(label for label in old.labels if label in targets):
            kept.append(Statement("NOOP", labels=labels))
    kept[-1:-1] = [Statement("MOVE", temp, (0,)) for temp in temps_read(kept[-1]) if temp in gone]
    return replace(procedure, statements=kept)


def text_of(procedures: Iterable[Procedure]) -> str:
    """Without `Program.of`, as a specimen is parsed anyway."""
    texts = []
    for procedure in procedures:
        lines = (
            statement_line(each.labels, str(each), is_exit=each.op in EXITS) for each in procedure
        )
        ending = "" if procedure.name == MAIN else "END\n"
        texts.append(header_text(procedure.name, procedure.params, None) + "".join(lines) + ending)
    return "\n".join(texts)
