#!/usr/bin/env bash
# Gets the missing packages of some groups in packages.txt: setup.sh build test
# With root or sudo it installs them. Without, or with FAIRGRID_NO_ROOT=1, it unpacks them beneath
# the build folder, and `source build/packages/env.sh` then makes a shell find them.
set -euo pipefail
cd "$(dirname "$0")/.."

mapfile -t wanted < <(for group; do
  awk -v group="$group" '$1 == group { print $2 }' jobs/packages.txt
done)

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian. Make sure that you have its equivalents of: ${wanted[*]}" >&2
  echo "docs/building.md has the steps with Spack, and with a site's own modules." >&2
  exit 0
fi

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

# Another MPI, such as a site's module, is the one that its network needs.
has_other_mpi() {
  command -v mpicc >/dev/null && command -v mpirun >/dev/null &&
    [[ $(realpath "$(command -v mpicc)") != @(/usr|*/packages/usr)/bin/opal_wrapper ]]
}

missing=()
for package in "${wanted[@]}"; do
  # Any gnuplot will do, and installing ours would remove the user's.
  if [[ $package == gnuplot-nox ]] && command -v gnuplot >/dev/null; then continue; fi
  if [[ $package == *openmpi* ]] && has_other_mpi; then continue; fi
  if ! is_installed "$package"; then missing+=("$package"); fi
done
if ((${#missing[@]} == 0)); then exit 0; fi

# Most clusters have a sudo that their users may not use, and that reports those who try.
may_sudo() {
  command -v sudo >/dev/null || return 1
  sudo -n -l apt-get &>/dev/null || { [[ -t 0 && " $(id -Gn) " =~ \ (sudo|admin|wheel)\  ]] && sudo -v; }
}

if [[ -n ${FAIRGRID_NO_ROOT:-} ]] || { ((EUID != 0)) && ! may_sudo; }; then
  exec jobs/unpack.sh build/packages "${missing[@]}"
fi

echo "Installing the missing packages: ${missing[*]}" >&2
as_root=()
if ((EUID != 0)); then as_root=(sudo); fi
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
