"""Shapes that would make a careless pass quadratic, each with the command that it tests.

`python -m benchmarks.growth_shapes SHAPE STATEMENTS` prints one.
"""

import sys
from collections.abc import Iterator


def checked(size: int) -> Iterator[str]:
    """A hundredth as many locals as statements, all live, and a bounds check in every five."""
    locals_ = max(2, size // 100)
    yield "MAIN\n"
    yield from (f"\tMOVE TEMP {local} HALLOCATE 4\n" for local in range(locals_))
    for check in range(size // 5):
        local, temp = f"TEMP {check % locals_}", f"TEMP {locals_ + check}"
        yield f"\tHLOAD {temp} {local} 0\n\tCJUMP {temp} L{check}\n\tERROR\n"
        yield f"L{check}\tNOOP\n\tHSTORE {local} 0 {temp}\n"
    yield from (f"\tPRINT TEMP {local}\n" for local in range(locals_))
    yield "END\n"


def ladder(size: int) -> Iterator[str]:
    """Rungs that each may jump back one, and 500 temps that are each read on one rung."""
    rungs = size // 3
    read_at = {rungs * temp // 500: temp + 2 for temp in range(500)}
    yield "MAIN\n"
    yield from (f"\tMOVE TEMP {temp} 1\n" for temp in range(502))
    for rung in range(rungs):
        yield f"R{rung}\tMOVE TEMP 0 PLUS TEMP 0 TEMP {read_at.get(rung, 0)}\n"
        yield f"\tMOVE TEMP 1 LT TEMP 0 9\n\tCJUMP TEMP 1 R{max(0, rung - 1)}\n"
    yield "END\n"


def nest(size: int) -> Iterator[str]:
    """While loops nested in one another, each with its own counter."""
    loops = range(1, size // 6 + 1)
    yield "MAIN\n"
    for loop in loops:
        yield f"\tMOVE TEMP {loop} 0\nW{loop}\tMOVE TEMP 0 LT TEMP {loop} 2\n"
        yield f"\tCJUMP TEMP 0 E{loop}\n"
    for loop in reversed(loops):
        yield f"\tMOVE TEMP {loop} PLUS TEMP {loop} 1\n\tJUMP W{loop}\nE{loop}\tNOOP\n"
    yield "END\n"


def slots(size: int) -> Iterator[str]:
    """Kanga that fills slots and then reads them back."""
    count = size // 3
    yield f"MAIN [0] [{count}] [0]\n\tMOVE t0 1\n"
    yield from (f"\tASTORE SPILLEDARG {slot} t0\n" for slot in range(count))
    yield from (f"\tALOAD t0 SPILLEDARG {slot}\n\tPRINT t0\n" for slot in range(count))
    yield "END\n"


def expressions(size: int) -> Iterator[str]:
    """Three-address blocks with fresh temps, and a loop in every ten."""
    blocks = size // 4
    yield "Entry -> B0\n"
    for block in range(blocks):
        yield f"B{block} -> {f'B{block + 1}' if block + 1 < blocks else 'Exit'}\n"
        yield f"B{block} -> B{block - 9}\n" * (block % 10 == 9)
        one, other = f"t{2 * block}", f"t{2 * block + 1}"
        yield f"B{block}:\n+ {one} i 1\n* {other} {one} n\n+ {one} {other} s\n- {other} n 1\n"


SHAPES = {shape.__name__: shape for shape in (checked, ladder, nest, slots, expressions)}
COMMANDS = {
    "checked": "allocate",
    "ladder": "summary",
    "nest": "summary",
    "slots": "table",
    "expressions": "blocks --analysis available",
}

if __name__ == "__main__":
    sys.stdout.writelines(SHAPES[sys.argv[1]](int(sys.argv[2])))
