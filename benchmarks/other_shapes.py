"""Shapes in other languages than `irlive generate` writes.

`python -m benchmarks.other_shapes SHAPE STATEMENTS` prints one.
"""

import sys
from collections.abc import Iterator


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


def right_dump(size: int) -> Iterator[str]:
    """The intervals and slots of the crowded shape."""
    count = size // 2
    for temp in range(1, count + 1):
        yield f"TEMP {temp} ({temp - 1},{count + temp - 1}) SPILLEDARG {temp}\n"


def wrong_dump(size: int) -> Iterator[str]:
    """Every pair of temps conflicts twice: no interval meets another, and all share one slot."""
    return (f"TEMP {temp} ({temp},{temp}) SPILLEDARG 0\n" for temp in range(1, size // 2 + 1))


SHAPES = {shape.__name__: shape for shape in (slots, expressions, right_dump, wrong_dump)}

if __name__ == "__main__":
    sys.stdout.writelines(SHAPES[sys.argv[1]](int(sys.argv[2])))
