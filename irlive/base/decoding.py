"""Turns bytes into text, however an editor or a shell saved them. All input comes through here."""

import codecs
import os
import re
import sys
from typing import BinaryIO

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.source import Source
from irlive.base.wording import quote

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Marks left inside joined files, zero-width spaces, and a legacy code page's no-break space.
_INVISIBLE_SPACES = ("\ufeff", "\u200b", "\udca0")

UNDECODED_HINT = "text in a legacy code page is read in comments only; save the file as UTF-8"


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
        raise _binary(source)
    return source


def _how_saved(content: str | bytes | bytearray, text: str) -> str | None:
    """Name what decoding smoothed over, which a stricter reader would refuse."""
    if not isinstance(content, str) and b"\0" in content[:16]:
        return "UTF-16 or UTF-32"
    if text.startswith("\ufeff"):
        return "a byte-order mark"
    if not text.isascii() and any(space in text for space in _INVISIBLE_SPACES[:2]):
        return "invisible spaces"
    return "a final Ctrl-Z" if text.endswith("\x1a") else None


def decoded_message(data: bytes) -> str:
    """Decode what another program printed for a person to read.

    A line that is not UTF-8 is taken to be in the system's code page, which is what Java and Python
    write to a pipe on Windows.
    """
    import locale

    def decoded(line: bytes) -> str:
        try:
            return line.decode("utf-8")
        except UnicodeDecodeError:
            code_page = "mbcs" if sys.platform == "win32" else locale.getpreferredencoding(False)
            return line.decode(code_page, "replace")

    return "".join(map(decoded, data.replace(b"\r\n", b"\n").splitlines(keepends=True)))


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
    marked = next((code for mark, code in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data)
    if encoding:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            if marked or error.end == len(data):
                before = read_text(data[: error.start].decode(encoding), name)
                message = f"the file's {encoding.upper()} text is damaged or cut short here"
                raise before.error(len(before.text), message) from None
    # Bytes that are not UTF-8 are kept. The readers skip them in comments and refuse them
    # elsewhere. No legacy code page has `*`, `/` or a line break inside a character, so comments
    # end where they should.
    return data.decode("utf-8", "surrogateescape")


def _unmarked_utf16(data: bytes | bytearray) -> str | None:
    """Recognise UTF-16 that has no byte-order mark, by the zero bytes of its ASCII."""
    if b"\0" not in data:
        return None
    readings = {code: data[:65536].decode(code, "ignore") for code in ("utf-16-le", "utf-16-be")}
    encoding = max(readings, key=lambda code: len(re.findall(r"[ \t\r\n]", readings[code])))
    text = readings[encoding]
    is_text = re.search(r"[\t-~]{2}", text) and not re.search(r"[\0-\x08]", text)
    return encoding if is_text else None


def _binary(source: Source) -> IRError:
    offset = source.text.index("\0")
    if offset > 20 and "".join(source.text[:offset][-200:].split()).isprintable():
        hint = "the file is partly binary, or mixes UTF-16 with another encoding"
        return source.error(offset, "the text has a zero byte here", hint)
    hint = "irlive reads text, such as a compiler prints; not class files, jars or workbooks"
    return IRError("this is a binary file, not text", source.path, 1, 1, hint=hint)


def _unreadable(name: str, error: OSError) -> IRError:
    return IRError(f"cannot read the file: {error.strerror}", name)


def _too_large(name: str, max_megabytes: int) -> IRError:
    hint = "raise the limit with --max-size MB, or max_size= in Python"
    return IRError(f"the input is larger than the limit of {max_megabytes} MB", name, hint=hint)
