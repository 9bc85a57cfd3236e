"""IRError, the one exception that bad input raises."""

Excerpt = tuple[str, int]  # a source line, or a window of a long one, and an index into it


class IRError(Exception):
    """Bad input, such as a syntax error or a file that cannot be read.

    `message` says what is wrong, and `hint` may say how to mend it. `path`, `line` and `column`
    give the place; lines and columns count from 1, and are None where no line is at fault. `others`
    holds any further errors that were found in the same file.
    """

    def __init__(
        self,
        message: str,
        path: str | None = None,
        line: int | None = None,
        column: int | None = None,
        *,
        hint: str | None = None,
        excerpt: Excerpt | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.path = path
        self.line = line
        self.column = column
        self.hint = hint
        self.excerpt = excerpt
        self.others: tuple[IRError, ...] = ()  # further errors found in the same file
        self.details = ""  # lines to show as they are, such as a command's standard error

    def __str__(self) -> str:
        place = format_place(self.path, self.line, self.column)
        hint = f" ({self.hint})" if self.hint else ""
        return f"{place}: error: {self.message}{hint}\n{self.details}".rstrip("\n")


def format_place(path: str | None, line: int | None, column: int | None) -> str:
    return ":".join(str(part) for part in (path or "irlive", line, column) if part is not None)
