"""How many of a terminal's columns text takes."""


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    from unicodedata import category, east_asian_width

    spacing = [character for character in text if category(character) not in ("Mn", "Me")]
    return len(spacing) + sum(east_asian_width(character) in "WF" for character in spacing)


def by_columns(text: str) -> str:
    """The text with one character for each column, so that it can be cut at a column."""
    return text if text.isascii() else "".join(each * display_width(each) for each in text)
