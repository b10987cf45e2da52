"""The sdist, the wheel and a git URL, each built and installed without a network."""

import json
import re
import site
import subprocess
import sys
import tarfile
import tomllib
import venv
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.packaging.commands import environment, output_of
from tests.support.paths import ROOT, program
from tests.support.venue import Venue

VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """All that git would not ignore, as it is now, whether or not the checkout is a repository."""
    folder = tmp_path_factory.mktemp("repository")
    git = (program("git"), "-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    output_of(*git, "init", cwd=folder)
    output_of(*git, f"--git-dir={folder / '.git'}", f"--work-tree={ROOT}", "add", "-A", cwd=ROOT)
    output_of(*git, "commit", "--message", "Snapshot", cwd=folder)
    output_of(*git, "checkout", "--", ".", cwd=folder)
    return folder


def build(kind, source, folder):
    code = f"import sys, setuptools.build_meta as backend; backend.build_{kind}(sys.argv[1])"
    output_of(sys.executable, "-c", code, folder, cwd=source)
    (built,) = folder.iterdir()
    return built


@pytest.fixture(scope="module")
def sdist(repository, tmp_path_factory):
    return build("sdist", repository, tmp_path_factory.mktemp("sdist"))


@pytest.fixture(scope="module")
def wheel(sdist, tmp_path_factory):
    """Made from the sdist, which shows that the sdist is enough."""
    folder = tmp_path_factory.mktemp("unpacked")
    output_of(program("tar"), "xzf", sdist, cwd=folder)
    return build("wheel", folder / f"venuesim-{VERSION}", tmp_path_factory.mktemp("wheel"))


def files_under(root, *folders):
    found = (path for folder in folders for path in (root / folder).rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix() for path in found}


def test_the_sdist_has_the_sources_and_config_and_no_tests(sdist, repository):
    with tarfile.open(sdist) as archive:
        names = {member.name.partition("/")[2] for member in archive if member.isfile()}
    generated = {name for name in names if name.startswith("venuesim.egg-info/")}
    assert names - generated - {"PKG-INFO", "setup.cfg"} == {
        *files_under(repository, "exchange", "protocols", "config", "schemas"),
        *("LICENSE", "MANIFEST.in", "README.md", "pyproject.toml", "setup.py"),
    }


def test_the_wheel_is_pure_and_has_config_inside_the_package(wheel, repository):
    assert wheel.name == f"venuesim-{VERSION}-py3-none-any.whl"
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert names == {
        *files_under(repository, "exchange", "protocols"),
        *(f"exchange/{name}" for name in files_under(repository, "config", "schemas")),
    }


def install(requirement, folder):
    """Into a new environment that borrows this one's libraries. Returns its site-packages."""
    venv.create(folder, symlinks=True)
    (packages,) = folder.glob("lib/*/site-packages")
    # Python does not follow the .pth files of a folder added so, which hides an editable install.
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()) + "\n")
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir")
    pip = (folder / "bin/python", "-m", "pip", "--disable-pip-version-check")
    output_of(*pip, "install", *offline, "--ignore-installed", requirement, cwd=folder)
    return packages


@contextmanager
def serving(venuesim, config):
    command = [venuesim, "serve", "--config", config, "--ready-file", "ready.json"]
    with subprocess.Popen(
        command,
        cwd=config.parent,
        env=environment(),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            first_log = server.stderr.readline()
            assert '"ready"' in first_log, first_log
            yield Venue(**json.loads((config.parent / "ready.json").read_text()))
            server.terminate()
            assert server.wait(timeout=30) == 0
        finally:
            server.kill()


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_install_outside_the_checkout_serves_its_own_default(origin, request, tmp_path):
    if origin == "wheel":
        requirement = request.getfixturevalue("wheel")
    else:
        requirement = f"git+{request.getfixturevalue('repository').as_uri()}"
    packages = install(requirement, tmp_path / "venv")
    venuesim = tmp_path / "venv/bin/venuesim"
    assert output_of(venuesim, "--version", cwd=tmp_path) == f"venuesim {VERSION} (pure)\n"

    # With no arguments, `check` names the file that `serve` would load.
    shipped = Path(output_of(venuesim, "check", cwd=tmp_path).partition(": ok")[0])
    assert shipped == packages.resolve() / "exchange/config/default.toml"
    schema = output_of(venuesim, "schema", "scenario", cwd=tmp_path)
    assert schema == (ROOT / "schemas/scenario.schema.json").read_text()
    config = tmp_path / "free-ports.toml"
    config.write_text(re.sub(r"127\.0\.0\.1:\d+", "127.0.0.1:0", shipped.read_text()))

    with serving(venuesim, config) as venue:
        assert venue.call("GET", "/health") == {"status": "ok", "version": VERSION, "build": "pure"}
        for port in ("fix", "ouch"):
            order = ("order", "buy", "100", "ACME", "10.05", "--port", port)
            story = output_of(venuesim, *order, "--control", venue.control, cwd=tmp_path)
            assert f"on nasdaq through {port}: filled\n" in story
