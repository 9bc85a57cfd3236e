"""The `diff` command: on a program and a table, or on a folder of each."""

import os
from collections import Counter
from collections.abc import Iterator

from irlive.cli.files import files_in, none_in
from irlive.cli.job import BAD_INPUT, FOUND_SOMETHING, Job
from irlive.cli.pairing import by_name, judged
from irlive.comparison.compare import compare
from irlive.comparison.results import Comparison
from irlive.errors import IRError
from irlive.ir import Unit
from irlive.render import comparison as render
from irlive.suffixes import IR_SUFFIXES, KANGA_SUFFIXES, SOURCE_SUFFIXES


def diff(job: Job) -> None:
    (program,), (table,) = job.options.files, job.options.others
    if not os.path.isdir(table):
        job.for_the_unit(lambda unit: _one_pair(job, unit, table))
    elif os.path.isdir(program):
        job.output.write(_folders(job, program, table))
    else:
        raise IRError("FILE and TABLE must be two files or two folders")


def _one_pair(job: Job, unit: Unit, path: str) -> Iterator[str]:
    table = job.read(path)
    result = compare(unit, table, job.options.rules, job.only(unit), job.options.numbering)
    if not result.equal:
        job.status = FOUND_SOMETHING
    if job.options.format == "json":
        return render.comparison_json(unit.source.path, table.path, result)
    fold = not job.options.all
    return render.comparison_text(unit, table.path, result, job.output.style, fold=fold)


def _folders(job: Job, programs: str, tables: str) -> Iterator[str]:
    pairs, unpaired = _pairs(programs, tables)
    totals: Counter[str] = Counter()
    for (program, table), outcome in judged(job, pairs, _outcome):
        totals[render.outcome_word(table, outcome)] += 1
        if job.options.format == "json":
            yield from render.comparison_json(program, table, outcome)
        else:
            yield render.pair_line(program, table, outcome, job.output.style)
    if job.options.format == "text":
        yield render.totals_line(totals)
    job.warn(IRError("no program has this name", path) for path in unpaired)


def _pairs(programs: str, tables: str) -> tuple[list[tuple[str, str | None]], list[str]]:
    """`a.txt` is a table of `a.spg`, and `a.kg.txt` one of `a.kg`. Also the tables left over."""
    by_stem = by_name(programs, SOURCE_SUFFIXES + KANGA_SUFFIXES)
    if not by_stem:
        raise none_in(programs, IR_SUFFIXES)
    named = by_stem | {os.path.basename(path): path for path in files_in(programs, IR_SUFFIXES)}
    pairs: list[tuple[str, str | None]] = []
    unpaired = []
    for table in files_in(tables, ("",)):
        if table.lower().endswith(tuple(map(str.lower, IR_SUFFIXES))):
            continue  # one folder may hold both
        if program := named.get(os.path.splitext(os.path.basename(table))[0]):
            pairs.append((program, table))
        else:
            unpaired.append(table)
    with_table = {os.path.splitext(program)[0] for program, _ in pairs}
    pairs += [
        (path, None) for path in by_stem.values() if os.path.splitext(path)[0] not in with_table
    ]
    return sorted(pairs, key=lambda pair: pair[0]), unpaired


def _outcome(job: Job, pair: tuple[str, str | None]) -> tuple[Comparison | str, int]:
    """Trouble with the table is a result, as the pass made it; with the program, bad input."""
    program, table = pair
    try:
        unit = job.unit(program)
        if not table:
            return "no table has that name", FOUND_SOMETHING
        options = job.options
        result = compare(unit, job.read(table), options.rules, job.only(unit), options.numbering)
    except IRError as error:
        return str(error), BAD_INPUT if error.path == program else FOUND_SOMETHING
    return result, 0 if result.equal else FOUND_SOMETHING
