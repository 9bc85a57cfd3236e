"""The `blocks` command."""

from irlive.cli.job import Job
from irlive.errors import IRError
from irlive.render.three_address import blocks_json, blocks_text
from irlive.three_address.analyses import solve_blocks
from irlive.three_address.reader import read_blocks


def blocks(job: Job) -> None:
    options = job.options
    if len(options.files) > 2:
        raise IRError("blocks takes one file, or two: EDGES and BLOCKS")
    job.progress.subject = options.files[-1]
    with job.progress.phase("read"):
        program = read_blocks([job.read(path) for path in options.files])
    job.warn(program.warnings)
    with job.progress.phase("solve"):
        results = solve_blocks(program, options.analysis, options.rules)
    if options.format == "json":
        job.output.write(blocks_json(options.analysis, results))
    else:
        job.output.write(blocks_text(program, options.analysis, results))
