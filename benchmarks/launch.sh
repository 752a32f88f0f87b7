# shellcheck shell=bash
# Sourced by a benchmark NAME, to run NAME_main.py on the build that SHOAL_BUILD names.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export SHOAL_BUILD=${SHOAL_BUILD:-$root/build}

configured() { sed -n "s/^$1:[A-Z]*=//p" "$SHOAL_BUILD/CMakeCache.txt"; }

if [[ ! -x $SHOAL_BUILD/bin/shoal || ! -x $SHOAL_BUILD/bin/shoal-plot ]]; then
  echo "error: no shoal and shoal-plot in $SHOAL_BUILD/bin; run ci/quickstart or set SHOAL_BUILD" >&2
  exit 2
fi
export SHOAL_MPIEXEC=${SHOAL_MPIEXEC:-$(configured MPIEXEC_EXECUTABLE)}
export PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$root/src/python${PYTHONPATH:+:$PYTHONPATH}
exec "${SHOAL_PYTHON_EXECUTABLE:-$(configured SHOAL_PYTHON_EXECUTABLE)}" \
  "$root/benchmarks/$(basename "$0")_main.py" "$@"
