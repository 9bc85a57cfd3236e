"""Other liveness passes for Spiglet, which use nothing of irlive.

`python -m benchmarks.rivals NAME [FILE ...]` prints each statement's sets in a form that `irlive
diff` reads. With `--quiet` it only finds them, as a program that goes on to allocate would.
"""

import re
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

MEMORY_LIMIT = 6 << 30
_COMMENT = re.compile(r"//[^\n]*|/\*(?s:.*?)\*/")
_TEMP = re.compile(r"TEMP\s+(\d+)")
_SIMPLE = r"(?:TEMP\s+\d+|[\w$]+)"
_EXPRESSION = (
    rf"CALL\s+{_SIMPLE}\s*\([^)]*\)|HALLOCATE\s+{_SIMPLE}"
    rf"|(?:LT|LE|NE|PLUS|MINUS|TIMES|DIV)\s+{_SIMPLE}\s+{_SIMPLE}|{_SIMPLE}"
)
_ITEM = re.compile(
    rf"(?P<header>MAIN\b|[\w$]+(?=\s*\[))(?:\s*\[[^]]*]\s*BEGIN)?"
    rf"|(?P<statement>MOVE\s+{_SIMPLE}\s+(?:{_EXPRESSION})|H(?:LOAD|STORE)(?:\s+{_SIMPLE}){{3}}"
    rf"|CJUMP(?:\s+{_SIMPLE}){{2}}|(?:JUMP|PRINT)\s+{_SIMPLE}|RETURN\s+{_SIMPLE}\s+END"
    r"|(?:NOOP|ERROR|END)\b)|(?P<label>[\w$]+)"
)

Sets = list[set]


def procedures(text: str) -> Iterator[tuple[str, Sets, Sets, Sets]]:
    """Yield each procedure's name, with the succ, def and use of each position."""
    name, statements, labels = "", [], {}
    for header, statement, label in _ITEM.findall(_COMMENT.sub(" ", text)):
        if header:
            name, statements, labels = header, [], {}
        elif label:
            labels[label] = len(statements)
        else:
            statements.append(statement)
            if statement.startswith(("RETURN", "END")):
                yield name, *_columns(statements, labels)


def _columns(statements: list[str], labels: dict[str, int]) -> tuple[Sets, Sets, Sets]:
    succ, defs, uses = [], [], []
    for pos, statement in enumerate(statements):
        keyword, *operands = statement.split()
        succ.append(set() if keyword in ("JUMP", "ERROR", "RETURN", "END") else {pos + 1})
        if keyword in ("JUMP", "CJUMP"):
            succ[-1].add(labels[operands[-1]])
        temps, writes = list(map(int, _TEMP.findall(statement))), keyword in ("MOVE", "HLOAD")
        defs.append(set(temps[:writes]))
        uses.append(set(temps[writes:]))
    return succ, defs, uses


def textbook(succ: Sets, defs: Sets, uses: Sets) -> tuple[Sets, Sets]:
    """Python sets, one per position, swept from last to first until nothing changes."""
    live_in: Sets = [set() for _ in succ]
    live_out = live_in.copy()
    changed = True
    while changed:
        changed = False
        for pos in reversed(range(len(succ))):
            live_out[pos] = set().union(*[live_in[after] for after in succ[pos]])
            entering = (live_out[pos] - defs[pos]) | uses[pos]
            if entering != live_in[pos]:
                live_in[pos], changed = entering, True
    return live_in, live_out


class Instruction:
    def __init__(self, defs: set, uses: set) -> None:
        self.defined_registers = defs
        self.used_registers = uses
        self.jumps: list[Instruction] = []


def ppci(succ: Sets, defs: Sets, uses: Sets) -> tuple[Sets, Sets]:
    from ppci.codegen.flowgraph import FlowGraph

    code = list(map(Instruction, defs, uses))
    # ppci has no falling through between blocks: every edge into a leader must be a jump.
    leaders = {
        after for pos, targets in enumerate(succ) if targets != {pos + 1} for after in targets
    }
    for instruction, targets in zip(code, succ, strict=True):
        instruction.jumps = [code[after] for after in sorted(targets & leaders)]
    FlowGraph(code).calculate_liveness()
    return [each.live_in for each in code], [each.live_out for each in code]


def available() -> list[str]:
    return ["textbook", *(["ppci"] if find_spec("ppci") else [])]


def main(rival: str, *arguments: str) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    paths = [Path(each) for each in arguments if each != "--quiet"]
    for text in (
        (path.read_text(errors="replace") for path in paths) if paths else [sys.stdin.read()]
    ):
        for name, *columns in procedures(text):
            sets = zip(*globals()[rival](*columns), strict=True)
            if "--quiet" not in arguments:
                rows = (f"{pos}: in={sorted(a)} out={sorted(b)}" for pos, (a, b) in enumerate(sets))
                print(name, *rows, sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
