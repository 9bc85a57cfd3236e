"""Tells whether each variable's first value is live, dead or half-dead, in an assign/use program.

A variable is live if some use of it is not definitely assigned. Otherwise it is dead if it is
definitely assigned at the end, and half-dead if it is not. One forward pass finds all that. An `if`
costs the number of variables that its arms newly assign. At most half of those survive it, so the
whole is linear however deep the nesting.

grammar/classify.ebnf defines the input. Each item is a line of one or two words, so the reader only
splits lines. PLY would take ten times as long.
"""

import re
from array import array
from collections.abc import Iterator
from typing import Final, NamedTuple

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.file_kinds import other_language_hint
from irlive.base.source import Source
from irlive.base.wording import count_of, quote

# An item is a variable v for `u v`, -v for `a v`, or one of these.
IF: Final = "if"
ELSE: Final = "else"
END: Final = "end"
CaseItem = int | str

NumberedLines = Iterator[tuple[int, list[str]]]

LIVE: Final = 1
DEAD: Final = -1
HALF_DEAD: Final = 0


class Case(NamedTuple):
    variables: int
    items: list[CaseItem]  # balanced, without the program's own `end`


def read_cases(source: Source) -> Iterator[Case]:
    reader = _Reader(source)
    announced_at, announced = reader.count("the number of cases")
    variables_in_file = 0
    for number in range(announced):
        line, variables = reader.count("the number of variables", number, announced)
        variables_in_file += variables
        if variables > limits.CLASSIFY_VARIABLES:
            limit = limits.CLASSIFY_VARIABLES
            message = f"{variables:,} variables are more than the limit of {limit:,}"
            raise reader.error(line, message)
        if variables_in_file > limits.CLASSIFY_VARIABLES_IN_FILE:
            limit = limits.CLASSIFY_VARIABLES_IN_FILE
            raise reader.error(line, f"the cases together pass the limit of {limit:,} variables")
        yield Case(variables, reader.program(line, variables))
    for line, words in reader.lines:
        if words:
            cases = count_of(announced, "case")
            message = f"the file goes on after the {cases} announced at line {announced_at}"
            raise reader.error(line, message, "there may be one `end` too many")


def _whole_number(word: str) -> int | None:
    plain = word.isascii() and word.isdigit() and len(word) <= limits.NUMBER_DIGITS
    return int(word) if plain else None


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.lines: NumberedLines = enumerate(map(str.split, source.text.lower().split("\n")), 1)

    def error(self, line: int, message: str, hint: str | None = None, word: int = 0) -> IRError:
        offset, _ = self._written(line)[word]
        hint = other_language_hint(self.source, reading="classify") or hint
        return self.source.error(offset, message, hint)

    def _written(self, line: int) -> list[tuple[int, str]]:
        span = self.source.line_offset(line), self.source.line_offset(line + 1)
        found = re.compile(r"\S+").finditer(self.source.text, *span)
        return [(word.start(), word[0]) for word in found]

    def _unexpected(self, line: int, expected: str, hint: str | None = None) -> IRError:
        found = " ".join(word for _, word in self._written(line))
        return self.error(line, f"expected {expected}, found {quote(found)}", hint)

    def count(self, what: str, cases_read: int = 0, announced: int = 0) -> tuple[int, int]:
        for line, words in self.lines:
            if not words:
                continue
            number = _whole_number(words[0]) if len(words) == 1 else None
            if number is not None:
                return line, number
            if len(words) == 1 and words[0].isdigit() and words[0].isascii():
                raise self.error(line, f"{what} is far above any limit")
            hint = "the case before may have one `end` too many" if cases_read else None
            raise self._unexpected(line, what, hint)
        if not announced:
            raise self.source.error(0, "the file is empty")
        cases = count_of(announced, "case")
        raise self.source.error_at_end(f"the file announces {cases}, but ends after {cases_read:,}")

    def program(self, first_line: int, variables: int) -> list[CaseItem]:
        items: list[CaseItem] = []
        open_ifs: list[int] = []  # lines, negated once the `else` has been seen
        for line, words in self.lines:
            if len(words) == 2 and words[0] in ("a", "u"):
                variable = _whole_number(words[1])
                if not variable or variable > variables:
                    found = quote(words[1])
                    message = f"expected a variable from 1 to {variables:,}, found {found}"
                    raise self.error(line, message, word=1)
                items.append(variable if words[0] == "u" else -variable)
            elif words == [END]:
                if not open_ifs:
                    return items
                open_ifs.pop()
                items.append(END)
            elif words == [IF]:
                open_ifs.append(line)
                items.append(IF)
            elif words == [ELSE]:
                if not open_ifs:
                    raise self.error(line, "this `else` has no `if`")
                if open_ifs[-1] < 0:
                    message = f"the `if` at line {-open_ifs[-1]} has an `else` already"
                    raise self.error(line, message)
                open_ifs[-1] *= -1
                items.append(ELSE)
            elif words:
                hint = _unclosed(first_line, open_ifs) if words[0].isdigit() else None
                raise self._unexpected(line, "`a N`, `u N`, `if`, `else` or `end`", hint)
        raise self.source.error_at_end(
            "expected `end`, found the end of the file", _unclosed(first_line, open_ifs)
        )


def _unclosed(first_line: int, open_ifs: list[int]) -> str:
    what, line = ("`if`", abs(open_ifs[-1])) if open_ifs else ("case", first_line)
    return f"the {what} at line {line} has no `end`"


def classify_case(case: Case) -> "array[int]":
    """Return the class of each variable, from 1 to n."""
    classes = array("b", bytes(case.variables + 1))
    assigned: set[int] = set()  # on every path to here
    newly_assigned: list[int] = []  # in the innermost open arm
    first_arm: list[int] | None = None  # the same for the arm before it, once `else` is passed
    enclosing: list[tuple[list[int], list[int] | None]] = []
    for item in case.items:
        if isinstance(item, int):
            if item > 0:
                if item not in assigned:
                    classes[item] = LIVE
            elif -item not in assigned:
                assigned.add(-item)
                newly_assigned.append(-item)
        elif item == IF:
            enclosing.append((newly_assigned, first_arm))
            newly_assigned, first_arm = [], None
        elif item == ELSE:
            assigned.difference_update(newly_assigned)
            newly_assigned, first_arm = [], newly_assigned
        else:
            in_both_arms = assigned.intersection(first_arm or ())
            assigned.difference_update(newly_assigned)
            assigned |= in_both_arms
            newly_assigned, first_arm = enclosing.pop()
            newly_assigned += in_both_arms
    for variable in assigned:
        if classes[variable] == HALF_DEAD:
            classes[variable] = DEAD
    return classes[1:]
