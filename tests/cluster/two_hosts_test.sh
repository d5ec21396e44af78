#!/usr/bin/env bash
# Two hosts over TCP, each a network namespace with a name of its own, must equal a local run.
# shellcheck source=tests/support/common.sh
source "$SOURCE/tests/support/common.sh"

[[ -n ${ISOLATED:-} ]] || skip "no network namespace can be made here"
unshare --net --uts sh -c 'hostname far && exec sleep 900' &
far=$!
started+=("$far")
is_apart() { [[ $(nsenter -t "$far" --uts hostname) == far ]]; }
await "the second host" is_apart
ip link add near type veth peer name far netns "$far" || skip "no veth pair can be made here"
ip addr add 192.0.2.1/24 dev near
ip link set near up
nsenter -t "$far" --net sh -c 'ip link set lo up; ip addr add 192.0.2.2/24 dev far; ip link set far up'

cat >remote-shell <<SHELL
#!/bin/sh
shift
exec nsenter -t $far --net --uts sh -c "\$*"
SHELL
chmod +x remote-shell

sleepy_job job.toml 100 0.01
"$FAULTY" run job.toml -o local.h5 >local.log 2>&1
OMPI_MCA_btl=self,tcp OMPI_MCA_oob_tcp_if_include=192.0.2.0/24 timeout 200 \
  mpirun --mca btl_tcp_if_include 192.0.2.0/24 --mca plm_rsh_agent "$PWD/remote-shell" \
  --bind-to none --host 192.0.2.1:2,192.0.2.2:2 -n 4 \
  "$FAULTY" run job.toml -o apart.h5 >apart.log 2>&1 || fail "the launch on two hosts"

expect_same_rows local.h5 apart.h5
"$FAIRGRID" export apart.h5 >rows.csv
grep -q ',far,' rows.csv || fail "the second host did no run"
grep -q ",$(hostname)," rows.csv || fail "the first host did no run"
