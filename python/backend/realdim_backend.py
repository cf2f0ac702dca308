"""The build backend (PEP 517). It needs only the standard library, so pip can build with no index.

The wheel is the Python package, with what `make install` lays out in its folder _native.
Run as a program, this writes the wheel to the folder that is named.
"""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
VERSION = re.findall(r'#define REALDIM_VERSION "(.*)"', (ROOT / "cbind/realdim.h").read_text("utf-8"))[0]
NAME = f"realdim-{VERSION}"
TAG = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
LICENCES = "share/licenses/realdim"
GLIBC = re.compile(r"lib(c|m|dl|rt|pthread|mvec)\.so|ld-")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Build the programs if they are out of date, write the wheel, and return its name."""
    wheel = Path(wheel_directory, f"{NAME}-{TAG}.whl")
    wheel.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        prefix = Path(folder).resolve()
        _install(prefix)
        _add_system_libraries(prefix)
        _write_wheel(wheel, _contents(prefix))
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Pack the files that git tracks, and return the archive's name."""
    sdist = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(sdist, "w:gz") as archive:
        for name in filter(None, _output("git", "ls-files", "-z").split("\0")):
            archive.add(ROOT / name, f"{NAME}/{name}")
        metadata, entry = _metadata().encode(), tarfile.TarInfo(f"{NAME}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return sdist.name


def _output(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def _install(prefix: Path) -> None:
    subprocess.run(["make", "all"], cwd=ROOT, check=True)
    _output("env", "DESTDIR=", "cmake", "--install", "build/cmake", "--prefix", prefix)
    shutil.copy(ROOT / "build/bin/realdim-host", prefix / "libexec/realdim")


def _add_system_libraries(prefix: Path) -> None:
    """Copy what the worker loads besides glibc, such as GMP, since pip cannot ask the system for it.

    A library is copied only with its licence, which dpkg finds. Any other stays the system's.
    """
    if not shutil.which("dpkg-query"):
        return
    loaded = _output("env", "LD_LIBRARY_PATH=", "ldd", prefix / "libexec/realdim/realdim-worker")
    for soname, path in re.findall(r"(\S+) => (/.*) \(0x", loaded):
        library = Path(path).resolve()
        if GLIBC.match(soname) or library.is_relative_to(prefix):
            continue
        owner = subprocess.run(["dpkg-query", "-S", library], check=False, capture_output=True, text=True).stdout
        package = owner.partition(":")[0]
        licence = Path("/usr/share/doc", package, "copyright")
        if package and licence.exists():
            shutil.copyfile(library, prefix / "lib/realdim" / soname)
            shutil.copyfile(licence, prefix / LICENCES / f"{package}.txt")


def _contents(prefix: Path) -> Iterator[tuple[str, bytes, bool]]:
    """Yield the name and the bytes of each file of the wheel, and whether it is a program."""
    package = ROOT / "python/realdim"
    for path in sorted([*package.glob("*.py"), package / "py.typed"]):
        yield f"realdim/{path.name}", path.read_bytes(), False
    for pattern in ("bin/*", "libexec/realdim/*", "lib/realdim/*", "lib/librealdim.so.*", "include/*"):
        for path in sorted(prefix.glob(pattern)):
            yield f"realdim/_native/{path.relative_to(prefix)}", path.read_bytes(), os.access(path, os.X_OK)
    for path in sorted((prefix / LICENCES).iterdir()):
        yield f"{NAME}.dist-info/licenses/{path.name}", path.read_bytes(), False
    scripts = "".join(f"{name} = {function}\n" for name, function in PROJECT["scripts"].items())
    for name, text in {
        "METADATA": _metadata(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: realdim_backend\nRoot-Is-Purelib: false\nTag: {TAG}\n",
        "entry_points.txt": f"[console_scripts]\n{scripts}",
    }.items():
        yield f"{NAME}.dist-info/{name}", text.encode(), False


def _metadata() -> str:
    lines = [
        "Metadata-Version: 2.2",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
        f"License: {PROJECT['license']['text']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        "Description-Content-Type: text/markdown",
        *(f"Classifier: {classifier}" for classifier in PROJECT["classifiers"]),
    ]
    for extra, needs in PROJECT["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    return "\n".join([*lines, "", (ROOT / PROJECT["readme"]).read_text("utf-8")])


def _write_wheel(wheel: Path, contents: Iterator[tuple[str, bytes, bool]]) -> None:
    record_name, record = f"{NAME}.dist-info/RECORD", ""
    with zipfile.ZipFile(wheel, "w") as archive:

        def write(name: str, data: bytes, is_program: bool) -> None:
            entry = zipfile.ZipInfo(name)  # with no date, so that equal files give equal wheels
            entry.external_attr = (0o100755 if is_program else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)

        for name, data, is_program in contents:
            write(name, data, is_program)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
            record += f"{name},sha256={digest},{len(data)}\n"
        write(record_name, f"{record}{record_name},,\n".encode(), False)


if __name__ == "__main__":
    print(Path(sys.argv[1], build_wheel(sys.argv[1])))
