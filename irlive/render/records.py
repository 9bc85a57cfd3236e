"""Turns the result of `verify` or `test` into the keys of its JSON."""

from dataclasses import asdict
from typing import Any


def public_fields(result: Any) -> dict[str, Any]:
    """Return a dataclass as nested dicts, without the fields that are irlive's own business."""
    return asdict(result, dict_factory=_without_private)


def _without_private(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {name: value for name, value in fields if not name.startswith("_")}
