"""The public functions and classes, which `irlive` exports. They turn ints into names."""

from collections.abc import Collection


def require_one_of(choices: Collection[str], argument: str, value: str) -> None:
    if value not in choices:
        raise ValueError(f"{argument} must be one of {', '.join(choices)}, not {value!r}")
