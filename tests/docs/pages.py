"""The manual's pages, and the examples in them."""

import re

from tests.support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
GUIDES = ROOT / "docs" / "guides"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def examples(language, marker):
    """Every block of a language that holds `marker`, by page and number.

    A guide's blocks build on each other, so `guides.py` follows those instead.
    """
    return {
        f"{page.name}-{number}": block
        for page in PAGES
        for number, block in enumerate(blocks(page, language), 1)
        if marker in block and page.parent != GUIDES
    }


def session(block):
    """Each `$ ` line, with the output lines that follow it."""
    found = []
    for line in block.replace("\\\n", " ").splitlines():
        if line.startswith("$ "):
            found.append((line[2:], []))
        elif line.strip():
            found[-1][1].append(line)
    return found


def commands(page):
    return [each for block in blocks(page, "console") for each in session(block)]


def assert_prints(command, shown, printed):
    """In a line that a page shows, `...` stands for any text."""
    for line in shown:
        pattern = ".*".join(re.escape(part.strip()) for part in line.split("..."))
        assert re.search(pattern, printed), f"{command}\nshould print: {line}\n{printed}"


def write_history_files(config, folder):
    """The file that a configuration's `[history]` names gets the manual's sample of one."""
    for name in re.findall(r'^\[history\]\nfile = "(.*)"', config, re.MULTILINE):
        (folder / name).write_text(blocks(ROOT / "docs" / "historical-replay.md", "csv")[0])
