"""What pip installed."""

import importlib.metadata
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import realdim

SCRIPTS = Path(sysconfig.get_path("scripts"))
PACKAGE = Path(realdim.__file__).parent


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=False, env={}, **options)


def test_the_command():
    assert run(SCRIPTS / "realdim", "-e", "x^2+y^2", "--vars", "x,y,z", "--quiet").stdout == "1\n"
    assert run(sys.executable, "-m", "realdim", "--quiet", "-", input="x = y").stdout == "1\n"
    assert run(SCRIPTS / "realdim", "-e", "x +").returncode == 2


def test_the_checker_verifies_a_certificate():
    assert realdim.analyze("x^2 + y^2 = 1").certificate is None
    certificate = realdim.analyze("x^2 + y^2 = 1", certificate=True).certificate
    checked = run(SCRIPTS / "realdim-check", "-", input=certificate)
    assert (checked.returncode, checked.stdout) == (0, "1\n")


def test_the_versions_agree():
    assert importlib.metadata.version("realdim") == realdim.__version__
    assert run(SCRIPTS / "realdim", "--version").stdout.startswith(f"realdim {realdim.__version__}\n")


def test_the_metadata_is_recent_enough_for_a_source_distribution():
    assert tuple(map(int, importlib.metadata.metadata("realdim")["Metadata-Version"].split("."))) >= (2, 2)


def test_the_worker_needs_only_glibc_from_the_system():
    loaded = dict(
        re.findall(r"(\S+) => (\S+)", run("/usr/bin/ldd", PACKAGE / "_native/libexec/realdim/realdim-worker").stdout)
    )
    outside = {name for name, path in loaded.items() if not Path(path).resolve().is_relative_to(PACKAGE.resolve())}
    assert outside == {"libc.so.6", "libm.so.6"}


def test_the_files():
    names = {file.name for file in importlib.metadata.files("realdim")}
    assert {"py.typed", "librealdim.so.0", "realdim.h"} <= names
    assert {"LICENSE", "NOTICE", "go-modules.txt", "flint.txt", "msolve.txt", "libgmp10.txt"} <= names


def test_sympy_is_not_imported():
    code = "import realdim, sys; print(realdim.dimension(['x = y'], ['x', 'y'], at=[0, 0]), 'sympy' in sys.modules)"
    assert run(sys.executable, "-c", code).stdout == "1 False\n"
