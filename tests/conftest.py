import compileall
import gc
import io
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from irlive.cli.main import main
from tests.support.files import ROOT

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=3000)
settings.load_profile("quick")
gc.set_threshold(1_000_000)  # at the usual 700, the collector scans pytest's objects over and over


def pytest_sessionstart():
    """Tests start irlive hundreds of times, also where Python is told to keep no bytecode."""
    compileall.compile_dir(ROOT / "irlive", quiet=2)


def pytest_collection_finish():
    """The modules and the tests live until the end, so the collector need not scan them."""
    gc.freeze()


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def usual_terminal(monkeypatch):
    monkeypatch.delenv("COLUMNS", raising=False)
    monkeypatch.delenv("FORCE_COLOR", raising=False)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command line in this process."""

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
