"""The `generate` command."""

from irlive import limits
from irlive.cli.job import Job
from irlive.errors import IRError
from irlive.generation import TEST_SHAPE
from irlive.generation.generate import generate as generated


def generate(job: Job) -> None:
    options = job.options
    if options.shape == TEST_SHAPE and (options.size or 0) > limits.TEST_PROGRAM_STATEMENTS:
        limit = f"{limits.TEST_PROGRAM_STATEMENTS:,} statements"
        hint = "the courses' interpreters have room for no more; --shape compiled has any size"
        raise IRError(f"a test program has at most {limit}", hint=hint)
    job.output.write(
        [generated(options.shape, options.size, options.seed, options.language or "spiglet")]
    )
