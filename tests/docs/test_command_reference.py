"""The manual has every command, argument, flag and exit status, and none that the code lacks."""

import re
from typing import Literal, get_args, get_origin, get_type_hints

import pytest
import typer

from exchange.cli import exit_statuses
from exchange.cli.app import app
from scripts.schemas.markdown import code_spans, first_cell, rows
from tests.docs.pages import PAGES

PAGE = "command-line.md"
GROUP = typer.main.get_command(app)
COMMANDS = {"venuesim": GROUP, **GROUP.commands}


def flags_of(name):
    options = [each for each in COMMANDS[name].params if each.opts[0].startswith("--")]
    return {flag: each for each in options for flag in (*each.opts, *each.secondary_opts)}


def rows_of(name):
    """By flag, its row and the word that stands for its value."""
    own = rows("load-testing.md", "Flag") if name == "load" else rows(PAGE, "Flag", name)
    shared = [row for row in rows(PAGE, "Flag", "Shared flags") if name in code_spans(row["Of"])]
    return {
        span.partition(" ")[0]: (row, span.partition(" ")[2])
        for row in own + shared
        for span in code_spans(first_cell(row))
        if span != "--help"
    }


def choices_in(kind):
    if get_origin(kind) is Literal:
        return set(get_args(kind))
    return {choice for inner in get_args(kind) for choice in choices_in(inner)}


def test_the_first_table_has_each_command_with_its_arguments():
    usages = [first_cell(row).strip("`").split()[1:] for row in rows(PAGE, "Command")]
    stated = {
        name: [(not word.startswith("["), "..." in word) for word in words]
        for name, *words in usages
    }
    assert stated == {
        name: [
            (each.required, each.nargs == -1)
            for each in command.params
            if not each.opts[0].startswith("--")
        ]
        for name, command in GROUP.commands.items()
    }


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_table_has_its_flags_and_shows_which_take_a_value(name):
    stated = {flag: bool(value) for flag, (_, value) in rows_of(name).items()}
    assert stated == {flag: not option.is_flag for flag, option in flags_of(name).items()}


@pytest.mark.parametrize("name", GROUP.commands)
def test_a_flags_row_has_its_default_its_variable_and_its_choices(name):
    hints = get_type_hints(COMMANDS[name].callback)
    for flag, option in flags_of(name).items():
        row, _ = rows_of(name)[flag]
        text = " ".join(list(row.values())[1:])
        assert choices_in(hints[option.name]) <= set(code_spans(text)), flag
        assert option.envvar in (None, *code_spans(text)), flag
        if not option.is_flag and option.default not in (None, ""):
            default = row.get("Default") or re.search(r"[Dd]efault(?: is)? (.*?)(\. |\.$)", text)[1]
            stated = (code_spans(default) or [default.replace(",", "")])[-1]
            assert stated == str(option.default), flag


def test_the_exit_statuses_are_the_codes():
    stated = sorted(int(first_cell(row)) for row in rows(PAGE, "Exit status"))
    assert stated == sorted(
        [0, *(status for name, status in vars(exit_statuses).items() if name.isupper())]
    )


def test_no_page_gives_a_command_a_flag_that_it_lacks():
    used = {
        (page.name, name, flag)
        for page in PAGES
        for name, rest in re.findall(
            r"(?:^|`|\$ )venuesim ([a-z]+)([^`|&;\n]*)",
            page.read_text().replace("\\\n", " "),
            re.MULTILINE,
        )
        for flag in re.findall(r" (--[\w-]+)", rest)
    }
    assert ("command-line.md", "serve", "--ready-file") in used
    assert {
        (page, name, flag)
        for page, name, flag in used
        if name not in COMMANDS or flag not in ("--help", *flags_of(name))
    } == set()
