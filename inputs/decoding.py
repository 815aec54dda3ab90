"""Bytes to text: which encoding a file has, and its lines as UTF-8."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from ..schema.findings import Refusal
from ..schema.text import Text
from . import limits
from .file_problems import BAD_ENCODING, DAMAGED

CHUNK_BYTES = 16 * 2**20
_SCAN_BYTES = 2**20
UTF8 = "utf-8"

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: UTF8,
}
# Excel writes "CSV" in cp1252, and "CSV (Macintosh)" and "CSV (MS-DOS)" in these. General detectors guess badly on a
# table with three accents in it; asking for the letters that this product's users type does not.
_RARER_CODE_PAGES = ("mac_roman", "cp850")
_USUAL_LETTERS = "áéíóúñüÁÉÍÓÚÑãõçêô°º²³’“”–"
_UNLIKELY_IN_CP1252 = re.compile("[^\0-\x7fÀ-ÿ\xa0°ºª²³µ±·¿¡«»´‘’“”–—…€•§©®¼½¾]|[a-z][–—][a-z]")
_ANOTHER_SCRIPT = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}")


def detect_encoding(stream: BinaryIO, code_page: str | None = None) -> str:
    """A byte-order mark wins, then UTF-8 that is valid throughout, then `code_page`, then the likeliest one."""
    start = stream.read(4096)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    stream.seek(0)
    has_utf8_letters = False
    decoder = codecs.getincrementaldecoder(UTF8)()
    while chunk := stream.read(_SCAN_BYTES):
        if chunk.isascii() and not decoder.getstate()[0]:
            continue
        try:
            decoder.decode(chunk, final=len(chunk) < _SCAN_BYTES)
        except UnicodeDecodeError:
            mixed = has_utf8_letters or any(letter.encode() in chunk for letter in _USUAL_LETTERS)
            # Where there is no telling, it is called UTF-8, so that decoding it names the line at fault.
            return code_page or (UTF8 if mixed or _ANOTHER_SCRIPT.search(chunk) else _likeliest_code_page(chunk))
        has_utf8_letters = True
    return UTF8


def _likeliest_code_page(chunk: bytes) -> str:
    if _UNLIKELY_IN_CP1252.search(chunk.decode("cp1252", "replace")):
        for code_page in _RARER_CODE_PAGES:
            if all(letter.isascii() or letter in _USUAL_LETTERS for letter in set(chunk.decode(code_page))):
                return code_page
    return "cp1252"


def utf8_chunks(stream: BinaryIO, encoding: str, size: int | None = None) -> Iterator[bytes]:
    """The text in pieces of whole lines, each ended by LF or CRLF, with no byte-order mark."""
    pending, first = b"", True
    for piece, is_last in _as_utf8(stream, encoding, size or CHUNK_BYTES):
        if b"\0" in piece:
            raise Refusal([DAMAGED.finding({"form": Text("text", "texto")})])
        if is_last and not piece.endswith(b"\n"):
            # DOS programs end a file with Ctrl-Z.
            piece = piece.rstrip(b"\x1a")
            piece += b"" if piece.endswith(b"\n") else b"\n"
        # A final CR may be half of a CRLF, so it waits for the next piece.
        end = piece.rfind(b"\n") + 1 or piece.rfind(b"\r", 0, -1) + 1
        if end:
            chunk = b"".join((pending, memoryview(piece)[:end]))
            chunk = chunk.removeprefix(codecs.BOM_UTF8) if first else chunk
            yield chunk if chunk.endswith(b"\n") else plain_line_ends(chunk)
            pending, first = b"", False
        pending += piece[end:]
        limits.LINE_MB.enforce(len(pending) / limits.MEGABYTE)


def plain_line_ends(text: bytes) -> bytes:
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _as_utf8(stream: BinaryIO, encoding: str, size: int) -> Iterator[tuple[bytes, bool]]:
    """Each piece, and whether it is the last."""
    length = stream.seek(0, io.SEEK_END)
    stream.seek(0)
    decoder = codecs.getincrementaldecoder(encoding)()
    while piece := stream.read(size):
        is_last = stream.tell() >= length
        try:
            if encoding != UTF8:
                piece = decoder.decode(piece, is_last).encode()
            elif not piece.isascii() or decoder.getstate()[0]:
                decoder.decode(piece, is_last)
        except UnicodeError:
            line = _first_bad_line(stream, encoding)
            raise Refusal([BAD_ENCODING.finding({"line": line, "encoding": encoding})]) from None
        yield piece, is_last


def _first_bad_line(stream: BinaryIO, encoding: str) -> int:
    stream.seek(0)
    decoder, line = codecs.getincrementaldecoder(encoding)("replace"), 1
    while piece := stream.read(_SCAN_BYTES):
        before, bad, _ = decoder.decode(piece).partition("\ufffd")
        line += before.count("\n") or before.count("\r")
        if bad:
            break
    return line
