#!/usr/bin/env bash
# Installs the missing packages of some groups in packages.txt: setup.sh build test
set -euo pipefail

mapfile -t wanted < <(for group; do
  awk -v group="$group" '$1 == group { print $2 }' "$(dirname "$0")/packages.txt"
done)

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian. Make sure that you have its equivalents of: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  # Any gnuplot will do, and installing ours would remove the user's.
  if [[ $package == gnuplot-nox ]] && command -v gnuplot >/dev/null; then continue; fi
  if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
    missing+=("$package")
  fi
done
if ((${#missing[@]} == 0)); then exit 0; fi

echo "Installing the missing packages: ${missing[*]}" >&2
as_root=()
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "There is no sudo here. Have them installed, and start again." >&2
    exit 1
  fi
  as_root=(sudo)
fi
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
