#!/usr/bin/env bash
# Installs what is missing, builds, runs the machine-covering grid on all cores, and sums it up.
set -euo pipefail
cd "$(dirname "$0")/.."

jobs/setup.sh build
cmake --preset release --log-level=WARNING >&2
cmake --build --preset release --target fairgrid --parallel "$(nproc)" >&2

launch=(mpirun -n "$(nproc)" --oversubscribe --bind-to none)
if ((EUID == 0)); then launch+=(--allow-run-as-root); fi
"${launch[@]}" build/fairgrid run jobs/machine-covering.toml

build/fairgrid report results/machine-covering.h5 -o results/machine-covering.html
build/fairgrid report results/machine-covering.h5 --table overview --table 'Table IV. Perc'
printf '\nAll the tables, with plots: %s\n' "$PWD/results/machine-covering.html"
echo 'As text: build/fairgrid report results/machine-covering.h5'
