"""The `classify` command."""

from collections.abc import Iterator

from irlive.classification.classify import classify_case
from irlive.classification.reader import read_cases
from irlive.cli.job import Job
from irlive.render.classification import classification_lines
from irlive.source import Source


def classify(job: Job) -> None:
    def handle(source: Source) -> Iterator[str]:
        # Every case is read before any is written, so that a bad file gives no partial answer.
        return classification_lines([classify_case(case) for case in read_cases(source)])

    job.for_each_source(handle)
