"""The `diff` command, on a program and a table, or on a folder of each."""

import os
from collections import Counter
from collections.abc import Iterator

from irlive.base.errors import IRError
from irlive.base.file_kinds import IR_SUFFIXES, KANGA_SUFFIXES, SOURCE_SUFFIXES, has_suffix
from irlive.base.source import Source
from irlive.base.terminal import totals_line
from irlive.checkers.diff import formats
from irlive.checkers.diff.compare import compare
from irlive.checkers.diff.results import Comparison
from irlive.cli.files import by_stem, files_in, none_in
from irlive.cli.job import Job
from irlive.cli.request import BAD_INPUT, FOUND_SOMETHING, Request
from irlive.ir.packed import Unit


def diff(job: Job) -> None:
    (program,), (table,) = job.options.files, job.options.others
    if not os.path.isdir(table):
        job.print(_one_pair(job, job.the_unit(), table))
    elif os.path.isdir(program):
        job.print(_folders(job, program, table))
    else:
        raise IRError("FILE and TABLE must be two files or two folders")


def _compared(request: Request, unit: Unit, table: Source) -> Comparison:
    options = request.options
    return compare(
        unit, table, options.rules, unit.procedures_named(options.proc), options.numbering
    )


def _one_pair(job: Job, unit: Unit, path: str) -> Iterator[str]:
    table = job.request.read(path)
    result = _compared(job.request, unit, table)
    if not result.equal:
        job.status = FOUND_SOMETHING
    if job.options.format == "json":
        return formats.comparison_json(unit.source.path, table.path, result)
    fold = not job.options.all
    return formats.comparison_text(unit, table.path, result, job.request.style, fold=fold)


def _folders(job: Job, programs: str, tables: str) -> Iterator[str]:
    pairs, unpaired = _pairs(programs, tables)
    totals = Counter(agree=0, differ=0)
    for (program, table), outcome in job.judge_pairs(pairs, _outcome):
        totals[formats.outcome_word(table, outcome).removesuffix("s")] += 1
        if job.options.format == "json":
            yield from formats.comparison_json(program, table, outcome)
        else:
            yield formats.pair_line(program, table, outcome, job.request.style)
    if job.options.format == "text":
        yield totals_line(totals)
    job.warn(IRError("no program has this name", path) for path in unpaired)


def _pairs(programs: str, tables: str) -> tuple[list[tuple[str, str | None]], list[str]]:
    """Pair programs with their tables, and also return the tables that are left over.

    `a.txt` is a table of `a.spg`, and `a.kg.txt` is one of `a.kg`.
    """
    with_stem = by_stem(programs, SOURCE_SUFFIXES + KANGA_SUFFIXES)
    if not with_stem:
        raise none_in(programs, IR_SUFFIXES)
    named = with_stem | {os.path.basename(path): path for path in files_in(programs, IR_SUFFIXES)}
    pairs: list[tuple[str, str | None]] = []
    unpaired = []
    for table in files_in(tables, ("",)):
        if has_suffix(table, IR_SUFFIXES):
            continue  # one folder may hold both
        if program := named.get(os.path.splitext(os.path.basename(table))[0]):
            pairs.append((program, table))
        else:
            unpaired.append(table)
    with_table = {os.path.splitext(program)[0] for program, _ in pairs}
    pairs += [
        (path, None) for path in with_stem.values() if os.path.splitext(path)[0] not in with_table
    ]
    return sorted(pairs, key=lambda pair: pair[0]), unpaired


def _outcome(request: Request, pair: tuple[str, str | None]) -> tuple[Comparison | str, int]:
    """Judge one pair. A bad table is a fault of the user's pass. A bad program is bad input."""
    program, table = pair
    try:
        unit = request.unit(program)
        if not table:
            return "no table has that name", FOUND_SOMETHING
        result = _compared(request, unit, request.read(table))
    except IRError as error:
        return str(error), BAD_INPUT if error.path == program else FOUND_SOMETHING
    return result, 0 if result.equal else FOUND_SOMETHING
