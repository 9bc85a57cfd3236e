"""`check --as`: all that irlive reads, and that one course's own grammar refuses."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from irlive.checks.findings import ERROR, WARNING, Finding, Reporter
from irlive.errors import quote
from irlive.ir import MAIN, Unit
from irlive.machine import INT_MAX
from irlive.source import Source
from irlive.syntax.common_rules import CommonRules
from irlive.syntax.courses import FOREIGN_LETTER, LANGUAGES
from irlive.syntax.lexer import LexerContext, tokenize
from irlive.syntax.parser import apply_rules
from irlive.syntax.words import COMMENT
from irlive.text.decoding import describe_character
from irlive.text.ply_driver import Token

Refusal = tuple[int, str]  # an offset, and words that follow the language's name


def dialect_findings(unit: Unit, language: str) -> dict[str, list[Finding]]:
    """By procedure."""
    procedures = list(unit.procedures.values())
    starts = [procedure.offset for procedure in procedures]
    statements = [sorted(zip(each.offsets, range(len(each)), strict=True)) for each in procedures]
    found = [(*refusal, ERROR) for refusal in _refusals(unit, language)]
    if language == "miniRA" and unit.is_kanga:
        found += [(*refusal, WARNING) for refusal in _line_comments(unit.source)]
    findings = defaultdict(list)
    for offset, words, severity in sorted(found):
        index = max(0, bisect_right(starts, offset) - 1)
        places, report = statements[index], Reporter(unit, procedures[index])
        _, pos = places[max(0, bisect_right(places, (offset, len(places))) - 1)]
        finding = report(severity, "not-in-dialect", pos, f"{language} {words}", offset=offset)
        findings[finding.procedure].append(finding)
    return findings


def _refusals(unit: Unit, language: str) -> Iterator[Refusal]:
    dialect, first = LANGUAGES[language].dialect, next(iter(unit.procedures.values()))
    if unit.is_kanga != (dialect == "kanga"):
        yield first.offset, f"is written with {'temps' if unit.is_kanga else 'registers'}"
        return
    rules = apply_rules(LexerContext(unit.source, kanga=unit.is_kanga))
    tokens = list(tokenize(rules.context))
    if first.name != MAIN:
        yield first.offset, "starts with MAIN"
    yield from rules.extensions
    yield from _characters(unit.source)
    for token in tokens:
        if words := _token_refusal(token, unit.source.text, language):
            yield token.lexpos, words
    yield from _labels(rules, tokens)
    if dialect == "spiglet":
        for offset in rules.nested_operands:
            yield offset, "needs a temp here; `irlive lower` makes one"
        for before, token in pairwise(tokens):
            if token.type == "BEGIN" and before.type != "RBRACKET":
                yield token.lexpos, "has no BEGIN inside an expression; `irlive lower` removes it"


def _token_refusal(token: Token, text: str, language: str) -> str | None:
    _, operators, unused_keywords = LANGUAGES[language]
    kind, value = token.type, token.value
    if kind == "NEGATIVE":
        return "has no negative numbers; subtract from 0"
    if kind == "NUMBER" and re.match("0[0-9]", text[token.lexpos : token.lexpos + 2]):
        return "has no numbers with a leading 0"
    if kind == "NUMBER" and value > INT_MAX:
        return f"has no numbers above {INT_MAX:,}"
    if kind == "OPERATOR" and value not in operators:
        return f"has no {value}; its operators are {', '.join(operators)}"
    if kind == "HALLOCATE" and value != kind:
        return f"has no {value}; write HALLOCATE"
    if kind == "LABEL" and value in unused_keywords:
        return f"reserves {quote(value)}, so it cannot be a label"
    if kind == "LABEL" and not value.isascii() and (letter := re.search(FOREIGN_LETTER, value)):
        return f"does not allow {describe_character(letter[0])} in a label"
    return None


def _labels(rules: CommonRules, tokens: list[Token]) -> Iterator[Refusal]:
    following = {token.lexpos: after.type for token, after in pairwise(tokens)}
    for _, definitions in rules.parsed:
        for name, _, offset in definitions:
            if following.get(offset) not in rules.context.statement_keywords:
                yield offset, f"needs a statement after the label {quote(name)}; add a NOOP"


def _characters(source: Source) -> Iterator[Refusal]:
    if source.saved_as:
        yield 0, f"tools do not read {source.saved_as}; save the file as plain ASCII or UTF-8"
    for found in re.finditer(rf"{COMMENT}|([^\S \t\n\f])", source.text):
        if found[1]:
            yield found.start(), f"does not take {describe_character(found[1])} for white space"
        elif found[0].startswith("//") and found.end() == len(source.text):
            yield found.start(), "needs a line break after the last // comment"


def _line_comments(source: Source) -> Iterator[Refusal]:
    """The interpreter takes these, but the parser that the next assignment starts from does not."""
    for found in re.finditer(COMMENT, source.text):
        is_note = re.fullmatch(r"//\s*(?:NOT)?SPILLED\s*", found[0])
        after_end = source.text[max(0, found.start() - 200) : found.start()].split()[-1:] == ["END"]
        if found[0].startswith("//") and not (is_note and after_end):
            yield found.start(), "has // only in the spill note after END; write /* ... */"
