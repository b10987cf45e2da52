"""Follows a guide as its reader would.

A block whose first line is `# NAME` is that file. A `diff` block edits the file that its first
line names; it has no line numbers, and `@@` stands between its hunks.
"""

import re

from tests.docs.pages import GUIDES, session


def follow(guide, folder):
    """Makes the guide's files and edits, and yields each `$ ` command when its turn comes."""
    text = (GUIDES / guide).read_text()
    for language, block in re.findall(r"^```(\S+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "shell-session":
            yield from session(block)
        elif language == "diff":
            _edit(folder, block)
        elif named := re.fullmatch(r"# (\S+)\n(.*)", block, re.DOTALL):
            path = folder / named[1]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(named[2])


def make_files(guide, folder):
    for _ in follow(guide, folder):
        pass


def _edit(folder, diff):
    heading, _, hunks = diff.partition("\n")
    path = folder / heading.removeprefix("--- ")
    text = path.read_text()
    for hunk in hunks.split("@@\n"):
        old, new = _side(hunk, "-"), _side(hunk, "+")
        assert text.count(old) == 1, f"the guide expects this once in {path.name}:{old}"
        text = text.replace(old, new)
    path.write_text(text)


def _side(hunk, sign):
    lines = [line[1:] for line in hunk.splitlines() if line[0] in (" ", sign)]
    return "\n".join(["", *lines, ""])
