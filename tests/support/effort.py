"""Makes a seeded loop follow Hypothesis's profile, as the properties do."""

from hypothesis import settings


def scaled(count):
    """Return `count` in the quick profile, and as many times more as another profile tries."""
    return count * settings().max_examples // settings.get_profile("quick").max_examples
