"""The programs that the wheel carries, laid out as in any installation, and the commands that start them."""

import os
import signal
import sys
from typing import NoReturn

PREFIX = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_native")
HOST = os.path.join(PREFIX, "libexec", "realdim", "realdim-host")


def _become(name: str) -> NoReturn:
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(os.path.join(PREFIX, "bin", name), [name, *sys.argv[1:]])


def realdim() -> NoReturn:
    """Run the command realdim."""
    _become("realdim")


def realdim_check() -> NoReturn:
    """Run the command realdim-check."""
    _become("realdim-check")
