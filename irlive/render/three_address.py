"""The results of `irlive blocks`."""

import json
from collections.abc import Iterator

from irlive.three_address.analyses import BlockFacts
from irlive.three_address.reader import BlockProgram
from irlive.version import SCHEMA

_TITLES = {"liveness": "Liveness", "available": "Available Expressions"}
_SET_NAMES = {"liveness": ("use", "def", "in", "out"), "available": ("gen", "kill", "in", "out")}
_INDENT = " " * 8


def blocks_text(program: BlockProgram, analysis: str, results: list[BlockFacts]) -> Iterator[str]:
    yield "=== Basic Block Information ===\n"
    for name, statements in program.blocks.items():
        yield f"{_INDENT}--- {name} ---\n"
        yield from (f"{_INDENT * 2}{statement}\n" for statement in statements)
    yield f"===\n\n=== Basic Block {_TITLES[analysis]} ===\n"
    for block in results:
        yield f"{_INDENT}--- {block.name} ---\n"
        for heading, facts in zip(_SET_NAMES[analysis], block[1:], strict=True):
            yield f"{_INDENT * 2}{heading.upper():4}:\n"
            yield from (f"{_INDENT * 3}{fact}\n" for fact in facts)
    yield "===\n"


def blocks_json(analysis: str, results: list[BlockFacts]) -> Iterator[str]:
    yield f'{{"schema": {SCHEMA}, "blocks": ['
    for index, block in enumerate(results):
        record = dict(zip(("name", *_SET_NAMES[analysis]), block, strict=True))
        yield f"{',' if index else ''}\n  {json.dumps(record)}"
    yield "]}\n"
