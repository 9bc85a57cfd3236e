"""Finds the files that an argument stands for: itself, a folder's, or a wildcard's matches."""

import os
import re
import sys
from collections.abc import Iterator, Sequence

from irlive.base.errors import IRError
from irlive.base.file_kinds import has_suffix


def expand(argument: str, suffixes: tuple[str, ...]) -> list[str]:
    """Return the files of an argument. With no `suffixes`, a folder is later refused as a file."""
    if suffixes and argument != "-" and os.path.isdir(argument):
        if found := files_in(argument, suffixes):
            return found
        raise none_in(argument, suffixes)
    if (paths := matches(argument)) == [argument]:
        return paths
    groups = [files_in(path, suffixes) if os.path.isdir(path) else [path] for path in paths]
    return [path for group in groups for path in group]


def matches(argument: str) -> list[str]:
    """Expand a wildcard, which Windows shells leave to the program."""
    if set(argument).isdisjoint("*?[") or os.path.lexists(argument):
        return [argument]
    from glob import escape, glob

    folder = os.path.dirname(argument)
    while not os.path.isdir(folder) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    rest = argument.removeprefix(folder)
    # A bracket that is part of a name stands for itself. Any other starts a set of characters.
    for pattern in (rest.replace("[", "[[]"), rest):
        if paths := glob(escape(folder) + pattern, recursive=True):
            return sorted(paths)
    raise IRError("no file matches this pattern", argument)


def files_in(folder: str, suffixes: tuple[str, ...]) -> list[str]:
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise IRError(f"cannot read the folder: {error.strerror}", folder) from None
    # Hidden files include the `._a.spg` that macOS leaves beside `a.spg`.
    wanted = [name for name in names if has_suffix(name, suffixes) and name[0] != "."]
    paths = [os.path.join(folder, name) for name in wanted]
    return [path for path in paths if not os.path.isdir(path)]


def by_stem(folder: str, suffixes: tuple[str, ...]) -> dict[str, str]:
    """Return a folder's files by their names without suffix. Of two, the earlier suffix wins."""
    found: dict[str, str] = {}
    for suffix in reversed(suffixes):
        for path in files_in(folder, (suffix,)):
            found[os.path.basename(path)[: -len(suffix)]] = path
    return dict(sorted(found.items()))


def named_by(command: Sequence[str]) -> Iterator[str]:
    """Yield the files that a command's words may name, as in `java P4` or `sh -c "./a <b.txt"`."""
    for word in command:
        for name in {word, *re.split(r"""[\s=:;,<>|&'"@]+""", word)}:
            paths = (name + suffix for suffix in ("", ".py", ".java", ".class"))
            yield from filter(os.path.isfile, paths)
    if command:
        from shutil import which

        yield from filter(None, [which(command[0])])


def file_size(path: str | None) -> int:
    """Return a file's size. A pipe counts as vast, so that it is never given to a worker."""
    if path and path != "-" and os.path.isfile(path) and not path.startswith(("/dev/", "/proc/")):
        return os.path.getsize(path)
    return sys.maxsize if path else 0


def none_in(folder: str, suffixes: tuple[str, ...]) -> IRError:
    hint = f"irlive takes {', '.join(suffixes)} from a folder, and does not look in its subfolders"
    return IRError("this folder has no file to read", folder, hint=hint)
