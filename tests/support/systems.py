"""Marks the tests that some systems cannot run."""

import sys

import pytest


def needs_unix(why):
    return pytest.mark.skipif(sys.platform == "win32", reason=f"it needs Unix, as {why}")
