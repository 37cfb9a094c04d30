#!/usr/bin/env bash
# Lints and type-checks the Python, installs python/ in a fresh environment, and runs its tests and its notebook there.
# It downloads nothing: the tools are those of the interpreter, which PYTHON names. .ci/run lists Debian's packages.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
python=${PYTHON:-/usr/bin/python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch" "$checkout"/python/{build,ecsi.egg-info}' EXIT
export PYTHONDONTWRITEBYTECODE=1 PYDEVD_DISABLE_FILE_VALIDATION=1

# The NumPy models keep a formula on one line, and the letters of the standards.
"$python" -m flake8 --max-line-length=120 --extend-ignore=E203 --per-file-ignores='reference/*:E302,E501,E741' \
  --extend-exclude=node_modules,dist,release-1 bench examples python reference shared test
"$python" -m mypy --strict --cache-dir=node_modules/.cache/mypy \
  python/ecsi shared/files/plugins/python/*.py examples/plugins/*.py bench/plugins/*.py
for node in ue bs; do
  MYPYPATH=examples/python-ue "$python" -m mypy --ignore-missing-imports --cache-dir=node_modules/.cache/mypy-nodes \
    examples/python-$node/*.py
done

"$python" -m venv --system-site-packages --without-pip "$scratch/env"
export PATH="$scratch/env/bin:$PATH"
python -m pip install --quiet --no-index --no-build-isolation ./python

cd "$scratch"
python -m unittest discover --start-directory "$checkout/test/python"
python -m ipykernel install --sys-prefix >/dev/null
python - "$checkout/python/own-precoder.ipynb" <<'END'
import sys, nbclient, nbformat
nbclient.execute(nbformat.read(sys.argv[1], as_version=4), timeout=300)
END
echo "ok notebook"
