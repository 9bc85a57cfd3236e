"""The `report` command."""

from irlive.cli.job import Job
from irlive.pages.entry import pair_page, report_page


def report(job: Job) -> None:
    request, options, unit = job.request, job.options, job.the_unit()
    if options.others:
        target = request.unit(*options.others, any_labels=True)
        job.print([pair_page(unit, target, options.language, options.lenient, options.proc)])
    else:
        job.print([report_page(unit, options.rules, options.proc)])
