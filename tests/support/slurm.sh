# Starts a real Slurm with the nodes n1 and n2, each a host by name, for a user who is not root.
# shellcheck source=tests/support/common.sh
source "$SOURCE/tests/support/common.sh"

# This Slurm has no authentication, so it runs only where nothing else can reach it.
[[ -n ${ISOLATED:-} ]] || skip "Slurm needs a network namespace, which needs root here"
grep -qE '^ *0 +0 ' /proc/self/uid_map || skip "Slurm needs the real root user"
command -v slurmctld >/dev/null || skip "Slurm is not installed"

# The user and the nodes exist within our mount namespace alone.
user=64123
mkdir -p bin slurm/{state,n1,n2}
{ cat /etc/passwd && echo "tester:*:$user:$user::$scratch:/bin/bash"; } >slurm/passwd
{ cat /etc/group && echo "tester:*:$user:"; } >slurm/group
printf '127.0.0.1 %s\n' localhost n1 n2 "$(uname -n)" >slurm/hosts
for file in passwd group hosts; do mount --bind "slurm/$file" "/etc/$file"; done
cp "$FAULTY" bin/fairgrid
cp "${FAULTY%/*}/mpi_solver" "$SOURCE"/slurm/*.sbatch bin
chown "$user:$user" .
chmod 755 .

# Open MPI 5's mpirun crashes on several nodes if there is only loopback. This link leads nowhere.
ip link add here type veth peer name there || skip "no veth pair can be made here"
ip addr add 192.0.2.1/24 dev here
for end in here there; do ip link set $end up; done
unset OMPI_MCA_oob_tcp_if_include

export SLURM_CONF=$scratch/slurm/slurm.conf PATH=$scratch/bin:$PATH HOME=$scratch
export OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo UCX_TLS=self,tcp UCX_NET_DEVICES=lo
export OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none
unset FAIRGRID
# A restricted --export passes nothing on, so the settings for MPI come from the site's file.
mkdir -p .config/fairgrid
declare -p PATH "${!HWLOC_@}" "${!OMPI_@}" "${!PRTE_@}" "${!UCX_@}" ${LD_LIBRARY_PATH:+LD_LIBRARY_PATH} \
  >.config/fairgrid/site.sh
# Two jobs that start mpirun at once would race to make one folder for their sessions.
echo "export SITE_WAS_READ=yes OMPI_MCA_orte_tmpdir_base=$scratch/mpi-\${SLURM_JOB_ID:-}" \
  >>.config/fairgrid/site.sh
FAIRGRID=fairgrid

cat >"$SLURM_CONF" <<CONF
ClusterName=fairgrid
SlurmUser=root
AuthType=auth/none
CredType=cred/none
MailProg=/bin/true
SlurmctldHost=$(uname -n | cut -d. -f1)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$scratch/slurm/state
SlurmdSpoolDir=$scratch/slurm/%n
TmpFS=$scratch/slurm/%n
SlurmctldPidFile=$scratch/slurm/controller.pid
SlurmdPidFile=$scratch/slurm/%n.pid
ProctrackType=proctrack/linuxproc
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=10
KillWait=5
NodeName=n1 NodeAddr=127.0.0.1 Port=17001 CPUs=32 RealMemory=64000
NodeName=n2 NodeAddr=127.0.0.1 Port=17002 CPUs=32 RealMemory=64000
PartitionName=tests Nodes=ALL Default=YES State=UP
CONF
echo CgroupPlugin=disabled >slurm/cgroup.conf
if [[ $(slurmd -V) < "slurm-wlm 24" ]]; then rm slurm/cgroup.conf; fi

slurmctld -D -c >slurm/controller.log 2>&1 &
started+=($!)
for node in n1 n2; do
  unshare --uts sh -c "hostname $node && exec slurmd -D -N $node" >"slurm/$node.log" 2>&1 &
  started+=($!)
done

queue_is_empty() { [[ -z $(squeue -h) ]]; }
trap 'scancel --partition=tests || true; sleep 1; clean_up' EXIT
nodes_are_idle() { [[ $(sinfo -h -o '%D %t') == "2 idle" ]]; }
await "the nodes" nodes_are_idle

as_user() { setpriv --reuid=$user --regid=$user --clear-groups "$@"; }
# Prints the id of each job that it submits.
submit() { as_user fairgrid submit "$@" | awk '/^Submitted/ { print $3 + 0 }'; }
shows() { [[ " $(scontrol --oneliner show job "$1") " == *" $2 "* ]]; }
expect_shown() {
  local field
  for field in "${@:2}"; do shows "$1" "$field" || fail "job $1 lacks $field: $(scontrol show job "$1")"; done
}
expect_said() { grep -qF -- "$1" "$2" || fail "$2 does not say '$1'"; }
ranks_of() { "${SYSTEM_PYTHON:-/usr/bin/python3}" -c 'import h5py, sys; print(*h5py.File(sys.argv[1])["launches"]["ranks"])' "$1"; }
