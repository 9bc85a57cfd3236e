"""Workloads for `classify`, each of a given number of lines, and the loop it is compared with.

`python -m benchmarks.classify_shapes SHAPE LINES` prints one.
"""

import random
import sys
from collections.abc import Iterator

BARE_LOOP = """
import sys
def main():
    seen = set()
    for line in sys.stdin:
        words = line.split()
        if len(words) == 2:
            seen.add(int(words[1]))
main()
"""


def flat(rng: random.Random, lines: int) -> Iterator[str]:
    variables = lines // 5
    yield f"1\n{variables}\n"
    for _ in range(lines):
        yield f"{rng.choice('au')} {rng.randint(1, variables)}\n"
    yield "end\n"


def nested(rng: random.Random, lines: int) -> Iterator[str]:
    """Ifs that each touch a new variable."""
    depth = lines // 5
    yield f"1\n{depth}\n"
    yield from (f"if\n{rng.choice('au')} {variable}\n" for variable in range(1, depth + 1))
    yield from (f"else\na {variable}\nend\n" for variable in range(depth, 0, -1))
    yield "end\n"


def chain(rng: random.Random, lines: int) -> Iterator[str]:
    """if, else if, else if, ..."""
    arms = lines // 5
    yield f"1\n{arms}\n"
    yield from (f"if\na 1\n{rng.choice('au')} {arm}\nelse\n" for arm in range(1, arms + 1))
    yield "end\n" * (arms + 1)


def tiny(rng: random.Random, lines: int) -> Iterator[str]:
    yield f"{lines // 5}\n"
    for _ in range(lines // 5):
        yield f"3\nif\n{rng.choice('au')} {rng.randint(1, 3)}\nend\nend\n"


SHAPES = {shape.__name__: shape for shape in (flat, nested, chain, tiny)}

if __name__ == "__main__":
    sys.stdout.writelines(SHAPES[sys.argv[1]](random.Random(1), int(sys.argv[2])))
