"""What the process exits with, other than 0. docs/command-line.md says when."""

FAILED = 1
BAD_INPUT = 2
INTERNAL_ERROR = 70
DISK_ERROR = 74
INTERRUPTED = 130
