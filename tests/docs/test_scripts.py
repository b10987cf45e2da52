"""The manual's shell recipes, which need other programs than `venuesim`."""

import shlex
import socket
import ssl

import pytest

from tests.docs.pages import blocks
from tests.packaging.commands import output_of
from tests.support.paths import ROOT, program

DOCS = ROOT / "docs"


def test_the_tls_pages_certificate_serves_its_port(start_venue, tmp_path):
    program("openssl")
    [script] = blocks(DOCS / "tls.md", "sh")
    output_of("sh", "-ec", script, cwd=tmp_path)
    [port] = blocks(DOCS / "tls.md", "toml")
    host, number = start_venue(port).address("secure")
    trusting = ssl.create_default_context(cafile=tmp_path / "server.crt")
    with trusting.wrap_socket(
        socket.create_connection((host, number)), server_hostname=host
    ) as tls:
        assert tls.getpeercert()["subject"] == ((("commonName", "localhost"),),)


@pytest.mark.parametrize("page", ["equity-filings.md", "options-filings.md"])
def test_a_filings_page_finds_the_file_that_it_then_runs(page):
    [script] = blocks(DOCS / page, "sh")
    find, run = map(shlex.split, script.splitlines())
    assert output_of(*find, cwd=ROOT).split() == run[2:]
