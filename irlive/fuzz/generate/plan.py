"""Plans a test program. Each stresses a few things hard, and the seeds take turns at the kinds."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple, TypeVar

from irlive.backend.courses.languages import LANGUAGES
from irlive.fuzz.unusual import TYPICAL_OF_MICRO_IR, Trait

Item = TypeVar("Item")

UNUSUAL_FROM = 70  # of each hundred seeds, those from this one on get unusual traits
_STATEMENTS_A_PROCEDURE = 250
SMALLEST_WITH_A_CALL = 30  # statements
_LOWERED_FROM_ONE = 4  # statements, on average


class RandomSource:
    def __init__(self, seed: int) -> None:
        self.fraction = Random(seed).random

    def chance(self, probability: float) -> bool:
        return self.fraction() < probability

    def below(self, end: int) -> int:
        return int(self.fraction() * end)

    def between(self, least: int, most: int) -> int:
        return least + self.below(most - least + 1)

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]

    def shuffled(self, items: Sequence[Item]) -> list[Item]:
        return sorted(items, key=lambda _: self.fraction())


class Focus(NamedTuple):
    variables: tuple[int, int]  # the least and the most in a procedure
    params: tuple[int, int]  # beside `this`
    statements: str  # their kinds, each as often as it is listed
    callees: int = 2
    length: tuple[int, int] = (4, 10)  # statements, beside those that set and print the variables


_FOCUSES = (
    Focus((2, 3), (0, 2), "assign assign print if call", callees=1, length=(2, 4)),
    Focus((6, 9), (0, 3), "assign unread unread unread print print call", length=(10, 16)),
    Focus((3, 6), (1, 3), "assign loop loop if print both_arms chain", callees=1),
    Focus((2, 4), (4, 8), "assign call call print"),
    Focus(
        (20, 28), (0, 3), "assign assign store new_block if both_arms chain print unread", callees=1
    ),
    Focus((8, 16), (1, 3), "assign call call call print unread", callees=3),
    Focus((2, 5), (9, 19), "assign call print unread"),
    Focus((20, 28), (0, 5), "assign call call loop both_arms chain store print"),
    Focus((3, 8), (0, 3), "assign store store new_block check print call", callees=3),
    Focus((20, 30), (0, 2), "assign loop if both_arms chain check store unread", callees=1),
    Focus((3, 8), (1, 5), "assign recurse call if chain constant_branch print"),
    Focus((18, 26), (5, 19), "assign call call chain unread new_block print recurse"),
    Focus((3, 10), (1, 3), "assign loop loop unread constant_branch check call noop"),
    Focus((2, 24), (0, 0), "assign if chain loop store print unread", callees=0),
    Focus((1, 3), (0, 5), "call store if print", callees=5, length=(1, 4)),
)
# The last typical seed has an empty MAIN, and a comment.
_EMPTY_MAIN = Focus((1, 2), (0, 1), "print", callees=1, length=(0, 1))
_LONG = Focus((4, 8), (1, 2), "assign assign if check print", callees=1, length=(1, 1))
_LONG_STATEMENTS = 350
# Real files have up to several dozen procedures, and some long ones. These seeds have them too.
_LARGE_FOCUSES = {
    **{
        seed: Focus((1, 2), (0, 2), "assign call print", callees, length=(0, 1))
        for seed, callees in ((36, 8), (51, 14), (66, 36))
    },
    63: _LONG,
}


class Plan(NamedTuple):
    focus: Focus
    operators: tuple[str, ...]
    traits: frozenset[Trait]
    literal_operands: bool  # or else each number is first put in a temp
    field_offset: int  # of the number that each object holds
    least_statements: int  # in each procedure but MAIN, once it is lowered

    def has_a_long_loop(self) -> bool:
        return self.focus is _LONG

    def has_empty_main(self) -> bool:
        return self.focus is _EMPTY_MAIN


def is_unusual(seed: int) -> bool:
    return seed % 100 >= UNUSUAL_FROM


def plan_for(seed: int, rng: RandomSource, size: int | None, language: str) -> Plan:
    focus, share = _FOCUSES[seed % len(_FOCUSES)], 0
    if size is not None and size < SMALLEST_WITH_A_CALL:
        statements = size // _LOWERED_FROM_ONE
        focus = Focus((1, 1), (0, 0), "assign print", callees=0, length=(statements, statements))
    elif size is not None:
        callees = max(1, size // _STATEMENTS_A_PROCEDURE)
        focus, share = focus._replace(callees=callees, length=(1, 1)), size // callees
    elif seed % 100 == UNUSUAL_FROM - 1:
        focus = _EMPTY_MAIN
    elif seed % 100 in _LARGE_FOCUSES:
        focus = _LARGE_FOCUSES[seed % 100]
        share = _LONG_STATEMENTS if focus is _LONG else 0
    traits: set[Trait] = set()
    if is_unusual(seed):
        traits = {trait for trait in Trait if rng.chance(0.3)}
        traits.add(list(Trait)[(seed + seed // len(Trait)) % len(Trait)])
    elif language == "microIR" and seed % 10 == 3:
        traits = set(TYPICAL_OF_MICRO_IR)
    literal_operands = Trait.LITERAL_OPERAND in traits
    if language != "microIR":
        literal_operands = LANGUAGES[language].dialect == "piglet" or rng.chance(0.6)
    operators = LANGUAGES[language].operators
    field_offset = rng.pick([12, 12, 68])
    return Plan(focus, operators, frozenset(traits), literal_operands, field_offset, share)
