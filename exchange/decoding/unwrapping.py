"""Takes off what a recording was saved in: gzip, and the wide encodings of Windows tools."""

import codecs
import zlib
from collections.abc import Iterator
from itertools import chain

from exchange.decoding.messages import DecodeError

CHUNK_BYTES = 1 << 16

_GZIP_MARK = b"\x1f\x8b"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS
# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# With no mark, ASCII in UTF-16 shows by which of its first four bytes are zero.
_UNMARKED = {bytes([1, 0, 1, 0]): "utf-16-le", bytes([0, 1, 0, 1]): "utf-16-be"}


def peek(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """The first `size` bytes, or all if there are fewer, and the chunks from the start again."""
    head = b""
    while len(head) < size and (chunk := next(chunks, None)) is not None:
        head += chunk
    return head[:size], chain([head], chunks)


def unzipped(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head, chunks = peek(chunks, len(_GZIP_MARK))
    return _inflate(chunks) if head == _GZIP_MARK else chunks


def _inflate(chunks: Iterator[bytes]) -> Iterator[bytes]:
    inflater = zlib.decompressobj(_GZIP_WINDOW)
    size = 0
    for chunk in chunks:
        rest, piece = chunk, b""
        # A full piece may leave output behind in the inflater, though the input is used up.
        while rest or (len(piece) == CHUNK_BYTES and not inflater.eof):
            if inflater.eof:
                # Files that were joined with `cat` have several members, and some are padded.
                if not (rest := rest.lstrip(b"\0")):
                    break
                inflater = zlib.decompressobj(_GZIP_WINDOW)
            try:
                piece = inflater.decompress(rest, CHUNK_BYTES)
            except zlib.error as error:
                cause = str(error).rpartition(": ")[2]
                raise DecodeError(f"byte {size}: the gzip data is damaged: {cause}") from None
            rest = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
            size += len(piece)
            yield piece
    if not inflater.eof:
        raise DecodeError(f"byte {size}: the gzip data is cut short")


def narrowed(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """UTF-16 and UTF-32 become UTF-8. Other bytes stay as they are, for checksums to hold."""
    head, chunks = peek(chunks, 4)
    if head.startswith(codecs.BOM_UTF8):
        return chain([next(chunks).removeprefix(codecs.BOM_UTF8)], chunks)
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    encoding = encoding or _UNMARKED.get(bytes(byte != 0 for byte in head))
    if encoding is None:
        return chunks
    return (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))
