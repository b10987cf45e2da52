"""Beyond pyproject.toml: the package gets config/ and schemas/; VENUESIM_COMPILE=1 compiles."""

import os
from importlib.util import find_spec
from pathlib import Path

from setuptools import find_packages, setup

# mypyc checks the types, so it also needs the libraries that the compiled code imports.
BUILD_NEEDS = ["mypy==2.5.0", "holidays"]
# Everything on an order's path from socket to socket.
COMPILED = [
    "protocols",
    "exchange/core",
    "exchange/rules",
    "exchange/rows",
    "exchange/hub",
    "exchange/ports",
    "exchange/gateways",
    "exchange/feeds",
]


def compilation():
    if os.environ.get("VENUESIM_COMPILE") != "1":
        return {}
    if find_spec("mypyc") is None:
        # The installer runs this file once to learn what the build needs, and again to build.
        return {"setup_requires": BUILD_NEEDS}
    from mypyc.build import mypycify  # noqa: PLC0415

    files = sorted(file for folder in COMPILED for file in Path(folder).rglob("*.py"))
    modules = [file.as_posix() for file in files if file.name != "__init__.py"]
    options = ["--strict", "--config-file=", *modules]
    # 0 builds several times faster, which serves where only correctness is in question.
    opt_level = os.environ.get("MYPYC_OPT_LEVEL", "3")
    extensions = mypycify(options, opt_level=opt_level, debug_level="0", group_name="venuesim")
    if os.name == "posix":
        for extension in extensions:
            # On so much generated C, this one warning costs gcc many seconds.
            flags = [*extension.extra_compile_args, "-Wno-misleading-indentation"]
            extension.extra_compile_args = flags
    # One large library and a small stub for each module: the stubs compile while it does.
    return {"ext_modules": extensions, "options": {"build_ext": {"parallel": 2}}}


setup(
    packages=[
        *find_packages(include=["exchange*", "protocols*"]),
        "exchange.config",
        "exchange.schemas",
    ],
    package_dir={"exchange.config": "config", "exchange.schemas": "schemas"},
    package_data={
        "exchange.config": ["*.toml"],
        "exchange.schemas": ["*.json"],
        "exchange.control.dashboard": ["static/*"],
        "exchange": ["py.typed"],
        "protocols": ["py.typed"],
    },
    **compilation(),
)
