"""Reads users' text files in any usual encoding, and writes files whole or not at all."""

from __future__ import annotations

import codecs
import os
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from solwriter import limits
from solwriter.errors import LimitError, Place, SolwriterError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Windows-1252 would turn into nonsense: a long run of accented letters, or a character of UTF-8.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}|[\xc3\xce][\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf]")
_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000\f", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad\x1a\ufe0e\ufe0f", "")
    | dict.fromkeys("\r\u2028\u2029", "\n")
)


def read_text(path: str | Path) -> str:
    """The text of a file, with plain spaces and line ends."""
    place = Place(str(path))
    try:
        with open(path, "rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise SolwriterError(f"The file cannot be read: {reason}.", "Check the path.", place) from None
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"The file is larger than the limit of {limits.FILE_BYTES // 1024} KiB.", "", place)
    encoding = _encoding(data)
    if encoding == "cp1252" and b"\0" not in data and (odd := _NOT_WESTERN.search(data)):
        place = Place(str(path), data.count(b"\n", 0, odd.start()) + 1)
        raise SolwriterError("The text is in another code page, or in two at once.", "Save it in UTF-8.", place)
    try:
        text = data.decode(encoding)
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise SolwriterError("This is not a text file.", "Save it as plain text in UTF-8.", place)
    return plain(text)


def plain(text: str) -> str:
    """`text` without the invisible characters that editors leave behind."""
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").translate(_PLAIN))


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) * 5 > len(data):
        return "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file under a temporary name first, so that a failure or Ctrl-C spoils none."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, data in contents.items():
            if path.is_dir():
                raise IsADirectoryError(0, "it is a folder")
            if path.exists() and not path.is_file():
                path.write_bytes(data)  # a pipe or device must not be replaced
                continue
            target = path.resolve()
            target.parent.mkdir(parents=True, exist_ok=True)
            staged[target] = target.with_name(f".{target.name}.{os.getpid()}.part")
            staged[target].write_bytes(data)
        for path, draft in staged.items():
            draft.replace(path)
    except OSError as error:
        raise SolwriterError(
            f"The file cannot be written: {error.strerror}.", "Choose another path.", Place(str(path))
        ) from None
    finally:
        for draft in staged.values():
            if os.path.exists(draft):
                draft.unlink()
