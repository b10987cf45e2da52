"""What `venuesim decode` does with some bytes, and the checks on it."""

from exchange.decoding.fix_names import FixNames
from exchange.decoding.messages import DecodeError
from exchange.decoding.rendering import as_json, as_text
from exchange.decoding.stream import decode_stream

_NAMES = FixNames()


def pieces(data, size):
    return [data[start : start + size] for start in range(0, len(data), size)]


def decoded(chunks, kind=None, carried=None):
    """Each message as text and as JSON, and last the error, if there is one."""
    shown = []
    try:
        for message in decode_stream(chunks, kind, carried, _NAMES):
            text = as_text(message)
            assert text.replace("\n", "").isprintable()
            shown.append((text, as_json(message)))
    except DecodeError as error:
        shown.append(str(error))
    return shown


def check_recording(data, kind=None, carried=None):
    """Where the reads happen to end must make no difference."""
    whole = decoded([data], kind, carried)
    # How much of a damaged gzip file is read before the damage shows does depend on that.
    if not data.startswith(b"\x1f\x8b"):
        assert decoded(pieces(data, 1 + len(data) // 3), kind, carried) == whole
