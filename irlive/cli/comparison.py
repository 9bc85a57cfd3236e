"""The `diff` command."""

from collections.abc import Iterator

from irlive.cli.job import FOUND_SOMETHING, Job
from irlive.comparison.compare import compare
from irlive.ir import Unit
from irlive.render.comparison import comparison_json, comparison_text


def diff(job: Job) -> None:
    options = job.options

    def handle(unit: Unit) -> Iterator[str]:
        source = job.read(options.others[0])
        result = compare(unit, source, options.rules, job.only(unit), options.numbering)
        if not result.equal:
            job.status = FOUND_SOMETHING
        if options.format == "json":
            return comparison_json(unit, source.path, result)
        return comparison_text(unit, source.path, result, job.output.style, fold=not options.all)

    job.for_the_unit(handle)
