#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Further arguments go to ctest.
#   tests/run.sh [--werror] [--preset release|debug|sanitize] [--data FOLDER] [-R PATTERN]
set -euo pipefail

strictness=(-DFAIRGRID_WERROR=OFF -UCMAKE_CXX_FLAGS_RELEASE) preset=release data=
while (($#)); do
  case $1 in
    # With the assertions left in.
    --werror) strictness=(-DFAIRGRID_WERROR=ON -DCMAKE_CXX_FLAGS_RELEASE=-O3) ;;
    --preset) preset=$2 && shift ;;
    --data) data=$(realpath "$2") && shift ;;
    *) break ;;
  esac
  shift
done
cd "$(dirname "$0")/.."

jobs/setup.sh build test
# shellcheck source=/dev/null
if [[ -f build/packages/env.sh ]]; then source build/packages/env.sh; fi
# An interpreter cannot load what the sanitizers have built.
python=(-DFAIRGRID_PYTHON=ON "-DPython_EXECUTABLE=${SYSTEM_PYTHON:-/usr/bin/python3}")
if [[ $preset == sanitize ]]; then python=(); fi
cmake --preset "$preset" --log-level=WARNING -DFAIRGRID_TESTS=ON "${strictness[@]}" "${python[@]}"
cmake --build --preset "$preset" --parallel "$(nproc)"
if [[ -z $data ]]; then echo "The checks on public data are skipped; --data FOLDER runs them."; fi
status=0
FAIRGRID_DATA=$data ctest --preset "$preset" --parallel "$(nproc)" "$@" || status=$?

# ctest shows neither why a test was skipped, nor a skipped part of one that passed.
folder=build-$preset
grep -h '^SKIPPED: ' "${folder%-release}/Testing/Temporary/LastTest.log" | sort -u || true
exit $status
