"""The entry point: makes the process safe to run in, before anything slow is imported."""

import io
import os
import sys

from exchange.cli.exit_statuses import INTERRUPTED


def main() -> None:
    try:
        _mend_streams()
        from exchange.cli.app import dispatch  # noqa: PLC0415 - Ctrl-C may come during the import

        dispatch(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def _mend_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:
            # Or a socket would take the closed stream's descriptor, on which uvloop aborts.
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115 - kept for good
        elif mode == "w" and isinstance(stream, io.TextIOWrapper):
            # A scenario's name may hold letters that the terminal's encoding lacks.
            stream.reconfigure(errors="backslashreplace")
