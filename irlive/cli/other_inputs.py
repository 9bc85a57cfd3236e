"""The commands for the two inputs that are not IR: blocks and classify."""

from collections.abc import Iterator

from irlive.cli.job import Job
from irlive.errors import IRError
from irlive.source import Source


def blocks(job: Job) -> None:
    from irlive.blocks.analyses import solve_blocks
    from irlive.blocks.reader import read_blocks
    from irlive.render.block_listing import blocks_json, blocks_text

    options = job.options
    if len(options.files) > 2:
        raise IRError("blocks takes one file, or two: EDGES and BLOCKS")
    job.progress.subject = options.files[-1]
    with job.progress.phase("read"):
        program = read_blocks([job.read(path) for path in options.files])
    for warning in program.warnings:
        job.show(warning, "warning")
    with job.progress.phase("solve"):
        results = solve_blocks(program, options.analysis, options.rules)
    if options.format == "json":
        job.output.write(blocks_json(options.analysis, results))
    else:
        job.output.write(blocks_text(program, options.analysis, results))


def classify(job: Job) -> None:
    from irlive.render.fates import fate_lines
    from irlive.structured.classify import classify_case
    from irlive.structured.reader import read_cases

    def handle(source: Source) -> Iterator[str]:
        # Every case is read before any is written, so that a bad file gives no partial answer.
        return fate_lines([classify_case(case) for case in read_cases(source)])

    job.for_each_source(handle)
