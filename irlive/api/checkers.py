"""The public functions that judge a user's work: `check`, `diff` and `verify`."""

import os
import re
from collections.abc import Collection
from dataclasses import replace
from typing import IO

from irlive.api import require_a_list, require_one_of
from irlive.api.program import Program, unit_of
from irlive.backend.courses.languages import LANGUAGES
from irlive.base import limits
from irlive.base.decoding import read_file, read_text
from irlive.base.source import Source
from irlive.base.terminal import Style
from irlive.checkers.diff.compare import compare
from irlive.checkers.diff.formats import comparison_text
from irlive.checkers.diff.numbering import NUMBERINGS
from irlive.checkers.diff.results import Comparison
from irlive.checkers.lint.check import check_procedure
from irlive.checkers.lint.findings import CODES, NOTE, SEVERITIES, Finding
from irlive.checkers.lint.structure import dialect_findings
from irlive.checkers.verify.formats import verdict_text
from irlive.checkers.verify.verdict import Verdict, Verification, VerifyOptions
from irlive.ir.packed import Unit
from irlive.ir.reading.parser import parse_source
from irlive.liveness.analysis import analyze_procedure
from irlive.liveness.def_use import RULES


def check(
    program: Program,
    *,
    rules: str = "sound",
    ignore: Collection[str] = (),
    severity: str = NOTE,
    language: str | None = None,
) -> list[Finding]:
    """Find what is wrong or wasteful in a program, such as a read of an unset temp.

    Args:
        rules: "sound" or "literal", as for `analyze`.
        ignore: The codes of findings to leave out, such as "dead-store".
        severity: The least severity to report: "note", "warning" or "error".
        language: Also report what this language's own tools refuse, such as "microIR".
    """
    require_one_of(RULES, "rules", rules)
    require_one_of(SEVERITIES, "severity", severity)
    require_a_list("ignore", ignore)
    for code in ignore:
        require_one_of(CODES, "each code to ignore", code)
    unit, refused = unit_of(program), {}
    if language is not None:
        require_one_of(LANGUAGES, "language", language)
        refused = dialect_findings(unit, language)
    findings = []
    for name, procedure in unit.procedures.items():
        analysis = analyze_procedure(unit, procedure, rules)
        findings += check_procedure(analysis, ignore, severity, refused.get(name, ()))
    return findings


def diff(
    program: Program,
    table: str | bytes | os.PathLike[str] | IO[str] | IO[bytes],
    *,
    rules: str = "sound",
    max_size: int = limits.INPUT_MEGABYTES,
    numbering: str | None = None,
) -> Comparison:
    """Compare the live sets that your pass printed with the right ones.

    Raises IRError if the table cannot be read.

    Args:
        table: A path, an open file, or the table itself as text or bytes.
        rules: "sound" or "literal", as for `analyze`.
        max_size: The largest table to accept, in megabytes.
        numbering: How the rows are numbered: "from-0", "from-1", "line", "order" or "block". The
            default is whatever fits.
    """
    require_one_of(RULES, "rules", rules)
    if numbering is not None:
        require_one_of(NUMBERINGS, "numbering", numbering)
    unit, source = unit_of(program), _source(table, max_size)
    result = compare(unit, source, rules, (), numbering)
    text = "".join(comparison_text(unit, source.path, result, Style(), fold=True))
    return replace(result, printed=text)


def _source(table: object, max_size: int) -> Source:
    if hasattr(table, "read"):
        return read_text(table.read(), "<table>", max_size)
    if isinstance(table, str | bytes) and _is_text(os.fsdecode(table)):
        return read_text(table, "<table>", max_size)
    if isinstance(table, str | bytes | os.PathLike):
        return read_file(os.fsdecode(table), max_size)
    raise TypeError(f"table must be a path, an open file or text, not {type(table).__name__}")


def _is_text(table: str) -> bool:
    """Tell a table's text from its path.

    One line is a path, unless it has a table's punctuation and no file has that name.
    """
    is_like_a_table = re.search(r"\n|[=:>] ?[\[{]|->|=[a-z]\d|^[\[{].*[\]}]$", table)
    return bool(is_like_a_table) and not os.path.exists(table[:5000])


def verify(
    source: Program,
    kanga: Program | str,
    *,
    language: str | None = None,
    lenient: bool = False,
    all: bool = False,
) -> Verdict:
    """Decide whether `kanga` is a right translation of `source`. It may also be Spiglet.

    Raises IRError if the source is Kanga.

    Args:
        kanga: A program, or its text.
        language: One of the course's languages, such as "miniRA". The default is any course whose
            grammar the source fits.
        lenient: Accept any calling convention that the Kanga keeps throughout.
        all: Return every finding. By default, many of one kind are folded into one.
    """
    if language is not None:
        require_one_of(LANGUAGES, "language", language)
    options = VerifyOptions(language, lenient, fold=not all)
    unit, target = unit_of(source, "source"), _target(kanga)
    verdict = Verification(unit, target, options).verdict()
    paths = unit.source.path, target.source.path
    text = "".join(verdict_text(*paths, verdict, Style(), fold=options.fold))
    return replace(verdict, printed=text)


def _target(kanga: Program | str) -> Unit:
    if isinstance(kanga, str) and re.search(r"\n|\sEND\b", kanga):  # or else it may be a path
        return parse_source(read_text(kanga, "<kanga>", limits.INPUT_MEGABYTES), any_labels=True)
    return unit_of(kanga, "kanga")
