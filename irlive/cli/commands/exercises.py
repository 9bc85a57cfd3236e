"""The commands for the two classroom exercises: `blocks` and `classify`."""

from collections.abc import Iterator

from irlive.base.errors import IRError
from irlive.base.timings import Phase
from irlive.cli.job import Job
from irlive.cli.request import Request
from irlive.exercises.classify import classify_case, read_cases
from irlive.exercises.formats import blocks_json, blocks_text, classification_lines


def blocks(job: Job) -> None:
    from irlive.exercises.blocks import solve_blocks
    from irlive.exercises.blocks_reader import read_blocks

    options = job.options
    if len(options.files) > 2:
        raise IRError("blocks takes one file, or two: EDGES and BLOCKS")
    sources = [job.request.read(path) for path in options.files]
    with Phase("read"):
        program = read_blocks(sources)
    job.warn(program.warnings)
    with Phase("solve"):
        results = solve_blocks(program, options.analysis, options.rules)
    if options.format == "json":
        job.print(blocks_json(options.analysis, results))
    else:
        job.print(blocks_text(program, options.analysis, results))


def classify(job: Job) -> None:
    job.for_each_file(_classify_file, ())


def _classify_file(request: Request, path: str) -> Iterator[str]:
    # Every case is read before any is written, so that a bad file gives no partial answer.
    return classification_lines([classify_case(case) for case in read_cases(request.read(path))])
