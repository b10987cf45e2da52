"""The one place where a file that a person wrote becomes text."""

import codecs
import re
from pathlib import Path

from exchange.settings.errors import InputError

# Room for a list of half a million option series.
MAX_FILE_BYTES = 16 << 20

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A zip archive, as .xlsx and .docx are, and the container of .xls and .doc.
_OFFICE_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

# What a word processor or a web page puts in place of plain characters.
_LOOKALIKES = {
    "\N{NO-BREAK SPACE}": "a no-break space",
    "\N{IDEOGRAPHIC SPACE}": "a full-width space",
    "\N{ZERO WIDTH SPACE}": "a zero-width space",
    "\N{LEFT DOUBLE QUOTATION MARK}": "a curly quote",
    "\N{RIGHT DOUBLE QUOTATION MARK}": "a curly quote",
    "\N{LEFT SINGLE QUOTATION MARK}": "a curly quote",
    "\N{ZERO WIDTH NO-BREAK SPACE}": "a byte-order mark, as where two files were joined",
    "```": "a Markdown fence",
}
# Words with none of the marks that begin or divide a line of TOML or YAML.
_TITLE = re.compile(r"\w[^:=]*")


def shipped_folder(name: str) -> Path:
    """A wheel has config/ and schemas/ inside the package, and a checkout has them beside it."""
    package = Path(__file__).resolve().parent.parent
    return package / name if (package / name).is_dir() else package.parent / name


def read_bytes(path: Path, max_bytes: int = MAX_FILE_BYTES) -> bytes:
    """The size is found by reading, because a pipe or a device does not state one."""
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > max_bytes:
        raise InputError(f"{path}: it is over the limit of {max_bytes} bytes for such a file")
    return data


def read_text(path: Path, *, max_bytes: int = MAX_FILE_BYTES, any_code_page: bool = False) -> str:
    """With `any_code_page`, what is not UTF-8 becomes U+FFFD: enough to read ASCII from."""
    data = read_bytes(path, max_bytes)
    if data.startswith(_OFFICE_MARKS):
        raise InputError(f"{path}: it is a workbook, document or archive; save it as text or CSV")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding, "replace" if any_code_page else "strict")
    except UnicodeDecodeError as error:
        # The error counts from the end of a UTF-8 mark.
        before = error.object[: error.start].decode(encoding, "replace")
        line = _with_plain_line_ends(before).count("\n") + 1
        name = encoding.removesuffix("-sig").upper()
        raise InputError(f"{path}:{line}: the text is not {name}; save the file as UTF-8") from None
    if "\0" in text:
        raise InputError(
            f"{path}: it has NUL bytes, as UTF-16 without a mark does; save it as UTF-8"
        )
    return _with_plain_line_ends(text)


def _with_plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def paste_hint(text: str, line: int) -> str:
    """For a syntax error at `line`: the nearest cause, there or above, that the eye would miss."""
    lines = text.split("\n")[:line]
    for number in range(len(lines), 0, -1):
        for mark, name in _LOOKALIKES.items():
            if mark in lines[number - 1].partition("#")[0]:
                return f"; line {number} has {name}"
    for number, each in enumerate(lines, 1):
        if _TITLE.fullmatch(each):
            return f"; if line {number} is a title, begin it with #"
        if each.partition("#")[0].strip():
            break
    return ""
