"""The folder in which `test` saves its failures, and from which it tries them again.

The newest failure is in the folder itself. Earlier ones are in its subfolders 1, 2 and so on.
"""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Final

from irlive.backend.courses.languages import SOURCE_LANGUAGES
from irlive.base.decoding import read_text
from irlive.base.errors import IRError
from irlive.base.file_kinds import SUFFIX_OF
from irlive.ir.packed import Unit
from irlive.ir.reading.parser import parse_source

FINDINGS: Final = "findings.txt"
PAGE: Final = "report.html"
_PROGRAMS = {f"program{SUFFIX_OF[language]}": language for language in SOURCE_LANGUAGES}
_OUTPUTS = [f"output{suffix}" for suffix in (*SUFFIX_OF.values(), ".txt")]
_NAMES = (*_PROGRAMS, *_OUTPUTS, FINDINGS, PAGE)

Files = Mapping[str, str]  # the texts of one failure, by their names


def files_written_in(folder: str | os.PathLike[str]) -> list[str]:
    """Return every path that saving failures in a folder may write, move or delete."""
    earlier = [each for each in Path(folder).glob("*") if each.name.isdecimal()]
    return [os.path.join(each, name) for each in (folder, *earlier) for name in _NAMES]


class SavedFailures:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        """Make the folder before the work starts, so that a bad name does not waste the work."""
        self._folder = Path(folder)
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise IRError(f"cannot make the folder: {error.strerror}", str(folder)) from None

    def programs(self) -> list[tuple[Unit, str]]:
        """Return each saved program with its language, from the newest to the oldest."""
        try:
            return [
                (parse_source(read_text(path.read_bytes(), str(path))), _PROGRAMS[path.name])
                for path in self._paths()
            ]
        except OSError as error:
            raise IRError(f"cannot read the file: {error.strerror}", error.filename) from None

    def store(self, failures: Sequence[Files]) -> None:
        """Save failures, with the first as the newest. One that is saved already is rewritten."""
        try:
            for files in reversed(failures):
                folder = self._folder_with(files) or self._cleared()
                for name in _NAMES:
                    if name in files:
                        (folder / name).write_bytes(files[name].encode("utf-8", "surrogateescape"))
                    else:
                        (folder / name).unlink(missing_ok=True)
        except OSError as error:
            raise IRError(f"cannot write the file: {error.strerror}", error.filename) from None

    def _numbers(self) -> list[int]:
        names = (each.name for each in self._folder.iterdir())
        return sorted((int(name) for name in names if name.isdecimal()), reverse=True)

    def _paths(self) -> Iterator[Path]:
        for folder in [self._folder, *(self._folder / str(each) for each in self._numbers())]:
            if (folder / FINDINGS).is_file():
                yield from (folder / name for name in _PROGRAMS if (folder / name).is_file())

    def _folder_with(self, files: Files) -> Path | None:
        for path in self._paths():
            if files.get(path.name) == read_text(path.read_bytes(), str(path)).text:
                return path.parent
        return None

    def _cleared(self) -> Path:
        """Move the newest failure to a subfolder of its own."""
        if present := [name for name in _NAMES if (self._folder / name).is_file()]:
            subfolder = self._folder / str(max(self._numbers(), default=0) + 1)
            subfolder.mkdir()
            for name in present:
                (self._folder / name).rename(subfolder / name)
        return self._folder
