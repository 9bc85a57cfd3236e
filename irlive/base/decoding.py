"""Turns bytes into text, however an editor or a shell saved them. All input comes through here."""

import os
from json import detect_encoding
from typing import BinaryIO

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.base.wording import quote

# Marks left inside joined files, zero-width spaces, and a legacy code page's no-break space.
_INVISIBLE_SPACES = ("\ufeff", "\u200b", "\udca0")

UNDECODED_HINT = "text in a legacy code page is read in comments only; save the file as UTF-8"
_TEXT_HINT = "irlive reads text, such as a compiler prints; not class files, jars or workbooks"


def read_file(path: str | os.PathLike[str], max_megabytes: int = limits.INPUT_MEGABYTES) -> Source:
    name = os.fspath(path)
    try:
        with open(name, "rb") as stream:
            if os.fstat(stream.fileno()).st_size > max_megabytes * limits.MEGABYTE:
                raise _too_large(name, max_megabytes)
            return read_stream(stream, name, max_megabytes)
    except OSError as error:
        raise _unreadable(name, error) from None


def read_stream(stream: BinaryIO, name: str, max_megabytes: int) -> Source:
    data = bytearray()
    try:
        while len(data) <= max_megabytes * limits.MEGABYTE and (chunk := stream.read(1 << 20)):
            data += chunk
    except OSError as error:
        raise _unreadable(name, error) from None
    return read_text(data, name, max_megabytes)


def read_text(
    content: str | bytes | bytearray, name: str, max_megabytes: int = limits.INPUT_MEGABYTES
) -> Source:
    """Decode the content, and make its line ends and invisible spaces plain."""
    if not isinstance(content, str | bytes | bytearray):
        raise TypeError(f"expected text or bytes, not {type(content).__name__}")
    if len(content) > max_megabytes * limits.MEGABYTE:
        raise _too_large(name, max_megabytes)
    text = content if isinstance(content, str) else _decode(content, name)
    saved_as = _how_saved(content, text)
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS tools end a file with Ctrl-Z
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        for space in _INVISIBLE_SPACES:
            text = text.replace(space, " ")
    source = Source(name, text)
    source.saved_as = saved_as
    if "\0" in text:
        raise source.error(text.index("\0"), "a zero byte shows that this is binary", _TEXT_HINT)
    return source


def _how_saved(content: str | bytes | bytearray, text: str) -> str | None:
    """Name what decoding smoothed over, which a stricter reader would refuse."""
    encoding = "" if isinstance(content, str) else detect_encoding(content)
    if encoding.startswith(("utf-16", "utf-32")):
        return "UTF-16 or UTF-32"
    if encoding == "utf-8-sig" or text.startswith("\ufeff"):
        return "a byte-order mark"
    if not text.isascii() and any(space in text for space in _INVISIBLE_SPACES[:2]):
        return "invisible spaces"
    return "a final Ctrl-Z" if text.endswith("\x1a") else None


def decoded_message(data: bytes) -> str:
    """Decode what another program printed for a person to read."""
    return data.decode(errors="replace").replace("\r\n", "\n")


def is_undecoded(character: str) -> bool:
    """Tell whether this character stands for a byte that was not UTF-8."""
    return "\udc80" <= character <= "\udcff"


def describe_character(character: str) -> str:
    if is_undecoded(character):
        return f"the byte 0x{ord(character) & 0xFF:02X}, which is not UTF-8"
    if character.isascii() and character.isprintable():
        return quote(character)
    return f"the character U+{ord(character):04X}"


def _decode(data: bytes | bytearray, name: str) -> str:
    """Bytes that are not UTF-8 are kept, for the readers to skip in comments and refuse elsewhere.

    No legacy code page has `*`, `/` or a line break inside a character, so comments end rightly.
    """
    try:
        return data.decode(detect_encoding(data), "surrogateescape")
    except UnicodeDecodeError:
        raise IRError("this file is binary, or is cut short", name, 1, 1, hint=_TEXT_HINT) from None


def _unreadable(name: str, error: OSError) -> IRError:
    return IRError(f"cannot read the file: {error.strerror}", name)


def _too_large(name: str, max_megabytes: int) -> IRError:
    hint = "raise the limit with --max-size MB, or max_size= in Python"
    return IRError(f"the input is larger than the limit of {max_megabytes} MB", name, hint=hint)
