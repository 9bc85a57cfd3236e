"""What a FILE argument means: itself, the IR files of a folder, or the matches of a wildcard."""

import os

from irlive.errors import IRError


def expand(argument: str, suffixes: tuple[str, ...]) -> list[str]:
    """With no `suffixes`, a folder is left to be refused as a file."""
    if suffixes and argument != "-" and os.path.isdir(argument):
        if found := files_in(argument, suffixes):
            return found
        raise none_in(argument, suffixes)
    if (paths := matches(argument)) == [argument]:
        return paths
    is_folder = os.path.isdir
    return [
        path for each in paths for path in (files_in(each, suffixes) if is_folder(each) else [each])
    ]


def matches(argument: str) -> list[str]:
    """Windows shells leave wildcards to the program."""
    if set(argument).isdisjoint("*?[") or os.path.lexists(argument):
        return [argument]
    from glob import glob

    if not (paths := sorted(glob(argument, recursive=True))):
        raise IRError("no file matches this pattern", argument)
    return paths


def files_in(folder: str, suffixes: tuple[str, ...]) -> list[str]:
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise IRError(f"cannot read the folder: {error.strerror}", folder) from None
    endings = tuple(suffix.lower() for suffix in suffixes)
    # Hidden files include the `._a.spg` that macOS leaves beside `a.spg`.
    wanted = [name for name in names if name.lower().endswith(endings) and name[0] != "."]
    paths = [os.path.join(folder, name) for name in wanted]
    return [path for path in paths if not os.path.isdir(path)]


def none_in(folder: str, suffixes: tuple[str, ...]) -> IRError:
    hint = f"irlive takes {', '.join(suffixes)} from a folder, and does not look in its subfolders"
    return IRError("this folder has no file to read", folder, hint=hint)
