#!/usr/bin/env bash
# Runs a command with loopback alone, in network and mount namespaces of its own where the system
# allows that. ISOLATED tells the command whether it did.
set -euo pipefail

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 HWLOC_COMPONENTS=-gl
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export PATH=$PATH:/usr/sbin:/sbin

namespaces=(unshare --net --mount)
if ((EUID != 0)); then namespaces+=(--map-root-user); fi
if "${namespaces[@]}" ip link set lo up 2>/dev/null; then
  # Slurm needs a second address before it will resolve 127.0.0.1.
  ISOLATED=1 exec "${namespaces[@]}" bash -c \
    'ip link set lo up && ip addr add 127.0.0.2/8 dev lo && exec "$@"' - "$@"
fi
exec "$@"
