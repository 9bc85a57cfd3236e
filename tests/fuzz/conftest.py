from functools import cache

import pytest

from irlive.fuzz.generate.program import generate
from irlive.fuzz.run import campaign

_generate_once = cache(generate)


@pytest.fixture
def programs(monkeypatch):
    """Makes each program only once, however many tests give it to a pass."""
    monkeypatch.setattr(campaign, "generate", _generate_once)
    return _generate_once
