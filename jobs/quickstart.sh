#!/usr/bin/env bash
# Installs what is missing, builds, runs the machine-covering grid on all cores, and sums it up.
set -euo pipefail
cd "$(dirname "$0")/.."

jobs/setup.sh build
# shellcheck source=/dev/null
if [[ -f build/packages/env.sh ]]; then source build/packages/env.sh; fi
cmake --preset release --log-level=WARNING >&2
cmake --build --preset release --target fairgrid --parallel "$(nproc)" >&2

# Open MPI 4 and 5 count no hyperthreads as slots, and refuse root. Other MPIs ignore these.
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
mpirun -n "$(nproc)" --bind-to none build/fairgrid run jobs/machine-covering.toml

build/fairgrid report results/machine-covering.h5 -o results/machine-covering.html
build/fairgrid report results/machine-covering.h5 --table overview --table 'Table IV. Perc'
printf '\nAll the tables, with plots: %s\n' "$PWD/results/machine-covering.html"
echo 'As text: build/fairgrid report results/machine-covering.h5'
