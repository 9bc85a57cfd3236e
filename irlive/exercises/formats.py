"""Writes the results of `blocks` and `classify`."""

import json
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import TYPE_CHECKING

from irlive.base.version import SCHEMA
from irlive.exercises.classify import DEAD, HALF_DEAD, LIVE

if TYPE_CHECKING:
    from irlive.exercises.blocks import BlockFacts
    from irlive.exercises.blocks_reader import BlockProgram

_TITLES = {"liveness": "Liveness", "available": "Available Expressions"}
_SET_NAMES = {"liveness": ("use", "def", "in", "out"), "available": ("gen", "kill", "in", "out")}
_sets_of = attrgetter("gen", "kill", "facts_in", "facts_out")
_INDENT = " " * 8
_CLASS_TEXT = {value: str(value) for value in (LIVE, DEAD, HALF_DEAD)}


def blocks_text(
    program: "BlockProgram", analysis: str, results: "list[BlockFacts]"
) -> Iterator[str]:
    yield "=== Basic Block Information ===\n"
    for name, statements in program.blocks.items():
        yield f"{_INDENT}--- {name} ---\n"
        yield from (f"{_INDENT * 2}{statement}\n" for statement in statements)
    yield f"===\n\n=== Basic Block {_TITLES[analysis]} ===\n"
    for block in results:
        yield f"{_INDENT}--- {block.name} ---\n"
        for heading, facts in zip(_SET_NAMES[analysis], _sets_of(block), strict=True):
            yield f"{_INDENT * 2}{heading.upper():4}:\n"
            yield from (f"{_INDENT * 3}{fact}\n" for fact in facts)
    yield "===\n"


def blocks_json(analysis: str, results: "list[BlockFacts]") -> Iterator[str]:
    yield f'{{"schema": {SCHEMA}, "blocks": ['
    for index, block in enumerate(results):
        record = dict(
            zip(("name", *_SET_NAMES[analysis]), (block.name, *_sets_of(block)), strict=True)
        )
        yield f"{',' if index else ''}\n  {json.dumps(record)}"
    yield "]}\n"


def classification_lines(cases: Iterable[Iterable[int]]) -> Iterator[str]:
    return (" ".join(map(_CLASS_TEXT.__getitem__, classes)) + "\n" for classes in cases)
