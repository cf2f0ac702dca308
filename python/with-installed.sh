#!/bin/sh
# with-installed.sh PYTHON SOURCE ARGUMENT... installs a wheel or a git URL in a new virtual environment outside the
# checkout, with no index, and runs its Python there with the arguments. The environment sees the system's packages.
set -eu
python=$1 source=$2
shift 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
unset LD_LIBRARY_PATH PYTHONPATH REALDIM_WORKER

"$python" -m venv --without-pip --system-site-packages "$work/venv"
"$work/venv/bin/python" -m pip install --quiet --no-index --no-cache-dir --ignore-installed "$source"
cd "$work"
venv/bin/python "$@"
