"""The `generate` command."""

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.cli.job import Job
from irlive.fuzz.generate import TEST_SHAPE, program


def generate(job: Job) -> None:
    options = job.options
    if options.shape == TEST_SHAPE and (options.size or 0) > limits.TEST_PROGRAM_STATEMENTS:
        limit = f"{limits.TEST_PROGRAM_STATEMENTS:,} statements"
        hint = "the courses' interpreters have room for no more; --shape compiled has any size"
        raise IRError(f"a test program has at most {limit}", hint=hint)
    language = options.language or "spiglet"
    job.print([program.generate(options.shape, options.size, options.seed, language)])
