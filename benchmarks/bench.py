"""What the benchmark's sections share: workloads, measuring, and Markdown tables."""

import subprocess
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from tempfile import NamedTemporaryFile

from irlive.bench.timing import Measurement, Result, Run, irlive, python, side_by_side


class Bench:
    def __init__(self, options: Namespace, folder: Path) -> None:
        self.options = options
        self.folder = folder
        self._outputs: dict[tuple[str, ...], Path] = {}

    def workload(self, shape: str, size: int, module: str | None = None, *more: object) -> Path:
        if not module:
            return self.output_of(irlive("generate", "--shape", shape, "--size", size, "--seed", 1))
        return self.output_of(python("-m", f"benchmarks.{module}", shape, size, *more))

    def output_of(self, command: list[str]) -> Path:
        if (key := tuple(command)) not in self._outputs:
            with NamedTemporaryFile(dir=self.folder, delete=False) as stream:
                subprocess.run(command, stdout=stream, check=True)
            self._outputs[key] = Path(stream.name)
        return self._outputs[key]

    def measure(self, plan: Mapping[object, Run], times: int = 1) -> dict[object, Result]:
        return side_by_side(plan, self.options.repeats * times)

    def scaled(self, size: int) -> int:
        """`size` at the default sizes, and in proportion at others."""
        return max(30, size * max(self.options.sizes) // 1_000_000)


def print_table(title: str, headings: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    headings = list(headings)
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|---{'|--:' * (len(headings) - 1)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def cost(result: Result) -> str:
    if isinstance(result, str):
        return result
    seconds = f"{result.seconds:.{3 if result.seconds < 0.2 else 2}f} s"
    return f"{seconds}, {result.megabytes:.0f} MB" if result.megabytes else seconds


def ratio(one: Result, other: Result, of: Callable[[Measurement], float] | None = None) -> str:
    if isinstance(one, str) or isinstance(other, str):
        return "-"
    first, second = (of(one), of(other)) if of else (one.seconds, other.seconds)
    return f"{first / second:.2f}" if first and second else "-"


def memory(result: Measurement) -> float:
    return result.megabytes or 0
