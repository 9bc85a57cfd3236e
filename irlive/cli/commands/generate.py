"""The `generate` command."""

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.cli.job import Job
from irlive.fuzz.generate import TEST_SHAPE, program
from irlive.ir.packed import statements_in
from irlive.ir.reading.parser import parse_source

_SURELY_LARGE_ENOUGH = 200  # statements


def generate(job: Job) -> None:
    options = job.options
    if options.shape == TEST_SHAPE and (options.size or 0) > limits.TEST_PROGRAM_STATEMENTS:
        limit = f"{limits.TEST_PROGRAM_STATEMENTS:,} statements"
        hint = "the courses' interpreters have room for no more; --shape compiled has any size"
        raise IRError(f"a test program has at most {limit}", hint=hint)
    language = options.language or "spiglet"
    text = program.generate(options.shape, options.size, options.seed, language)
    if options.size and options.size < _SURELY_LARGE_ENOUGH:
        unit = parse_source(Source("", text))
        if (size := statements_in(unit.procedures.values())) > 2 * options.size:
            message = f"this shape cannot be made so small, and has {size:,} statements"
            job.warn([IRError(message)])
    job.print([text])
