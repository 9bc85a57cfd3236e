"""Other solvers. `python -m benchmarks.rivals NAME < FILE` times one; `agree` compares them all.

They are handed positions, succ, def and use by irlive, so only their flow and solving are timed.
"""

import sys
from importlib.util import find_spec
from time import perf_counter

import irlive

MEMORY_LIMIT = 6 << 30

Sets = list[frozenset]
Solved = tuple[float, list[set], list[set]]  # seconds, in, out


def textbook(succ: Sets, defs: Sets, uses: Sets) -> Solved:
    """Python sets, one per position, swept from last to first until nothing changes."""
    start = perf_counter()
    live_in: list[set] = [set() for _ in succ]
    live_out = live_in.copy()
    changed = True
    while changed:
        changed = False
        for pos in reversed(range(len(succ))):
            live_out[pos] = set().union(*[live_in[after] for after in succ[pos]])
            entering = (live_out[pos] - defs[pos]) | uses[pos]
            if entering != live_in[pos]:
                live_in[pos], changed = entering, True
    return perf_counter() - start, live_in, live_out


class Instruction:
    def __init__(self, defs: frozenset, uses: frozenset) -> None:
        self.defined_registers = defs
        self.used_registers = uses
        self.jumps: list[Instruction] = []


def ppci(succ: Sets, defs: Sets, uses: Sets) -> Solved:
    from ppci.codegen.flowgraph import FlowGraph

    code = list(map(Instruction, defs, uses))
    # ppci has no falling through between blocks: every edge into a leader must be a jump.
    leaders = {
        after for pos, targets in enumerate(succ) if targets != {pos + 1} for after in targets
    }
    for instruction, targets in zip(code, succ, strict=True):
        instruction.jumps = [code[after] for after in sorted(targets & leaders)]
    start = perf_counter()
    FlowGraph(code).calculate_liveness()
    return perf_counter() - start, [each.live_in for each in code], [each.live_out for each in code]


def available() -> dict:
    return {"textbook": textbook, **({"ppci": ppci} if find_spec("ppci") else {})}


def _columns(live: "irlive.Liveness") -> list[Sets]:
    return [list(map(column, range(len(live)))) for column in (live.succ, live.defs, live.uses)]


def main(name: str) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    procedures = irlive.analyze(irlive.parse(sys.stdin.read())).values()
    if name != "agree":
        seconds = sum(available()[name](*_columns(live))[0] for live in procedures)
        print(f"solve {seconds:.4f} s", file=sys.stderr)
        return
    for live in procedures:
        ours = [row.live_in for row in live], [row.live_out for row in live]
        for rival, solve in available().items():
            if solve(*_columns(live))[1:] != ours:
                sys.exit(f"{rival} disagrees with irlive")


if __name__ == "__main__":
    main(sys.argv[1])
