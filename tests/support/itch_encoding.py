"""The reverse of `itch50.decode`, for round trips. The venue packs each message directly."""

from protocols import itch50


def encode_itch(fields):
    """Fields that are left out, other than `type`, are zero or blank."""
    rest = dict(fields)
    letter = rest.pop("type")
    if letter == "G":
        return itch50.end_of_snapshot(rest["sequence"])
    timestamp = rest.get("timestamp", 0)
    assert 0 <= timestamp < 1 << 48
    rest["timestamp"] = (rest.pop("tracking", 0) << 48) + timestamp
    return itch50.LAYOUTS[letter].encode(rest)
