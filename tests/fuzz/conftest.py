import pytest

from irlive.fuzz.run import campaign
from tests.support.programs import generate_once


@pytest.fixture
def programs(monkeypatch):
    """Makes each program only once, however many tests give it to a pass."""
    monkeypatch.setattr(campaign, "generate", generate_once)
    return generate_once
