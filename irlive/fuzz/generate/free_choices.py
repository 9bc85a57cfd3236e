"""Makes the choices that differ between front ends: names, numbers and layout.

A pass that works on strings can depend on any of them by mistake. So they differ from seed to seed,
in a step that keeps the program's meaning.
"""

from collections.abc import Iterator
from itertools import count

from irlive.fuzz.generate.plan import Plan, RandomSource
from irlive.fuzz.restyling import (
    FIRST_LOCAL,
    ProcedureText,
    TextStyle,
    laid_out,
    number_of,
    plain_text,
    procedure_texts,
)
from irlive.fuzz.unusual import Trait

# Every capital starts a class. Some names have a keyword or a register in them, or one another.
_CLASSES = """A BS Calc Dog Element Fac Graph Heap Item JUMPer Key List LL L1 Main MAINLoop Node Op
    PRINTer QS Ring Stack TEMPlate Tree_Node Util Visitor Word X2 Y_ Zoo myVisitor t0 a _Base CALLer
    ENDing MOVEr"""
_METHODS = """Get GetKey Init init run Start Print Set_Left Set_Has_Left main f f1 f10 m2 end_ END
    RETURN ComputeTheNextValue BEGIN s0 L2 NOOP"""
# Each scheme has prefixes, of which a group shares one number, as ELSE1 and FI1 do.
_LABEL_SCHEMES = (
    *[("L",)] * 4,
    ("ELSE", "FI", "WHILE"),
    ("while_", "end_while_", "else_"),
    ("label_",),
    ("IF_END_", "JUMP_", "ERROR_"),
    ("l",),
    ("L0", "L_"),
    ("{}_L",),  # the procedure's name, with numbers that start afresh in each
)
# A counter for the whole file soon passes the round number that follows one of these.
_FIRST_TEMPS = (45, *range(95, 1000, 100), 120, 245, 505, 1015, *range(1990, 7000, 1000))
_LARGEST_TEMP = 7000  # the interpreters allow 9,999, and a lowering pass needs room for its own
_SPREADS = (1000, 2000, 3000, 4000, 5500, _LARGEST_TEMP, _LARGEST_TEMP)
_PLAIN_SEEDS = 10  # these keep the plain layout, so that a pass's first failure is about its work
_NOT_IN_ITS_FILES = {
    "piglet": {TextStyle.TIGHT_HEADER},
    "spiglet": {TextStyle.INDENTED_LABELS},
    "miniIR": {TextStyle.TIGHT_HEADER, TextStyle.TIGHT_CALL},
    "microIR": set(TextStyle)
    - {TextStyle.MARGIN, TextStyle.DOUBLE_SPACES, TextStyle.NO_LAST_LINE_FEED},
}


def with_free_choices(text: str, plan: Plan, rng: RandomSource, seed: int, language: str) -> str:
    procedures = _with_names(procedure_texts(text), rng, seed)
    procedures = _with_labels(procedures, rng, seed, are_shared=Trait.SHARED_LABEL in plan.traits)
    procedures = _with_temps(procedures, rng, seed, language)
    return laid_out(plain_text(procedures), _layout(plan, rng, seed, language))


def _with_names(
    procedures: list[ProcedureText], rng: RandomSource, seed: int
) -> list[ProcedureText]:
    """The seeds take turns at the classes. A method may have the name of another, and more."""
    known, methods = _CLASSES.split(), _METHODS.split()
    classes = [known[seed % len(known)]] * 2 + [rng.pick(known)]
    joint, names = rng.pick(["_"] * 8 + ["", "__"]), dict[str, str]()
    for procedure in procedures[1:]:
        name = (rng.pick(classes) if names else classes[0]) + joint + rng.pick(methods)
        if names and rng.chance(0.2):
            name = rng.pick(list(names.values()))
        while name in names.values():
            name += rng.pick(["Key", "s", "2", "_"])
        names[procedure.name] = name
    return [each.renamed(names) for each in procedures]


def _with_labels(
    procedures: list[ProcedureText], rng: RandomSource, seed: int, *, are_shared: bool
) -> list[ProcedureText]:
    prefixes = ("L",) if are_shared else _LABEL_SCHEMES[seed % len(_LABEL_SCHEMES)]
    first, is_shuffled = rng.pick([0, 0, 1, 2, 95]), rng.chance(0.3)
    indexes, renamed = count(first * len(prefixes)), []
    for procedure in procedures:
        if are_shared or "{}" in prefixes[0]:
            indexes = count(first)
        names = {}
        for label in rng.shuffled(procedure.labels) if is_shuffled else procedure.labels:
            number, prefix = divmod(next(indexes), len(prefixes))
            names[label] = f"{prefixes[prefix].format(procedure.name)}{number}"
        renamed.append(procedure.renamed(names))
    return renamed


def _with_temps(
    procedures: list[ProcedureText], rng: RandomSource, seed: int, language: str
) -> list[ProcedureText]:
    """Number the local temps: after the parameters, from 20, or by a counter that has run far."""
    first = _FIRST_TEMPS[seed // 3 % len(_FIRST_TEMPS)] if seed % 3 == 1 else FIRST_LOCAL
    may_follow_parameters = language != "piglet" and first == FIRST_LOCAL
    after_parameters = may_follow_parameters and rng.chance(0.7 if language == "microIR" else 0.3)
    restarts, is_shuffled = rng.chance(0.3), rng.chance(0.6)
    total = sum(len(each.locals()) for each in procedures)
    step = rng.pick([1, 1, 2, 3]) if first + 3 * total < _LARGEST_TEMP else 1
    numbers: Iterator[int] = count(first, step)
    if seed % 6 == 2 or seed % 5 == 4:  # as if much other code had drawn on the counter in between
        spread = range(FIRST_LOCAL, max(_SPREADS[seed % len(_SPREADS)], 2 * total))
        numbers, after_parameters, restarts = iter(rng.shuffled(spread)), False, False
    renumbered = []
    for procedure in procedures:
        if after_parameters or restarts:
            numbers = count(procedure.params if after_parameters else first, step)
        temps = rng.shuffled(procedure.locals()) if is_shuffled else procedure.locals()
        renumbered.append(procedure.renumbered(temps, numbers))
    return _with_loads_highest(renumbered, total, rng) if seed % 4 == 3 else renumbered


def _with_loads_highest(
    procedures: list[ProcedureText], total: int, rng: RandomSource
) -> list[ProcedureText]:
    """Give the highest numbers to the temps that HLOAD sets, which no MOVE need mention."""
    temps = [temp for each in procedures for temp in each.locals()]
    first = max(map(number_of, temps), default=0) + FIRST_LOCAL
    if first + 2 * total > _LARGEST_TEMP:
        return procedures
    numbers = iter(rng.shuffled(range(first, first + 2 * total)))
    return [
        each.renumbered(filter(each.loaded.__contains__, each.locals()), numbers)
        for each in procedures
    ]


def _layout(plan: Plan, rng: RandomSource, seed: int, language: str) -> set[TextStyle]:
    """Every third seed takes its turn at one change, and may have others."""
    usual = [each for each in TextStyle if each not in _NOT_IN_ITS_FILES[language]]
    layout = set()
    if seed % 100 >= _PLAIN_SEEDS and seed % 3 == 0:
        layout = {each for each in usual if rng.chance(0.15)} | {usual[seed // 3 % len(usual)]}
    is_beside = Trait.LABEL_BESIDE in plan.traits if language == "microIR" else rng.chance(0.6)
    is_beside = is_beside or TextStyle.INDENTED_LABELS in layout
    return layout if is_beside else layout | {TextStyle.LABELS_APART}
