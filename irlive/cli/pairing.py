"""Which file of one folder goes with which of another: the one of the same name."""

import os

from irlive.cli.files import files_in


def by_name(folder: str, suffixes: tuple[str, ...]) -> dict[str, str]:
    """Of files that differ only in suffix, the one whose suffix is listed first."""
    found: dict[str, str] = {}
    for suffix in reversed(suffixes):
        found |= {
            os.path.basename(path)[: -len(suffix)]: path for path in files_in(folder, (suffix,))
        }
    return dict(sorted(found.items()))
