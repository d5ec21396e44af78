#!/usr/bin/env bash
# The installed tree, once moved, and the Debian package, once unpacked, work outside the checkout.
# shellcheck source=tests/support/common.sh
source "$SOURCE/tests/support/common.sh"
build=$1

cmake --install "$build" --prefix "$PWD/first" >install.log
mv first "moved prefix"
prefix="$PWD/moved prefix"
examples=$prefix/share/fairgrid/jobs/examples
[[ -f $prefix/share/fairgrid/slurm/array.sbatch ]] || fail "the Slurm templates are missing"
if grep -rlF "$SOURCE" "$prefix"/lib*/cmake; then fail "the package files name the checkout"; fi
"$prefix/bin/fairgrid" run "$examples/own-solver.toml" >python.log 2>&1 || fail "the Python solver"

# shellcheck source=engine/package/completion.bash
source "$prefix/share/bash-completion/completions/fairgrid"
offers() {
  COMP_WORDS=(fairgrid "${@:2}") COMP_CWORD=$(($# - 1))
  _fairgrid "$prefix/bin/fairgrid" "${!#}"
  [[ ${COMPREPLY[*]} == "$1" ]] || fail "after ${*:2} the completion offers '${COMPREPLY[*]}'"
}
offers submit sub
offers --retry-failed run --ret
offers semi-matching solve se
offers auto solve semi-matching file --algorithm au
offers 'srun mpirun' submit job.toml --launcher ''
offers 'mean best worst median sd' report file.h5 --repeats ''
offers '' run jo

build_against_prefix() {
  { cmake -G Ninja -S "$1" -B "$2" "-DCMAKE_PREFIX_PATH=$prefix" && cmake --build "$2"; } \
    >"$2.log" 2>&1 || fail "building $1"
}
build_against_prefix "$examples/own-algorithm" own
mpirun -n 2 own/mygrid run "$examples/own-algorithm/shuffled.toml" >own.log 2>&1 ||
  fail "the outside project's job"
own/mygrid report results/shuffled.h5 | grep -F 'shuffled(tries=1000)' >/dev/null || fail "its report"

build_against_prefix "$examples/own-problem" pack
packing=$examples/own-problem
says() { { "${@:2}" >said.log 2>&1 && grep -qF -- "$1" said.log; } || fail "${*:2}: $(<said.log)"; }
says 'first-fit-decreasing' pack/packgrid list crate-packing
says 'objective: 4, proven optimal' pack/packgrid solve crate-packing "$packing/crates.txt"
pack/packgrid generate crate-packing n=3 >drawn.txt
says '"solution": [0, ' pack/packgrid solve crate-packing drawn.txt --algorithm first-fit --json
cp "$packing"/{packing.toml,crates.txt} .
cat >>packing.toml <<'TOML'
[[algorithms]]
label = "one-each"
command = ["awk", '{ printf "{\"solution\": [0"; for (i = 1; i < NF - 1; i++) printf ",%d", i; print "]}" }']
TOML
says '33 of 33 runs done (33 ok)' mpirun -n 2 pack/packgrid run packing.toml
says '33 of 33 rows checked, 0 wrong' pack/packgrid verify results/packing.h5
says 'wins 11, ties 0' "$prefix/bin/fairgrid" compare results/packing.h5 first-fit one-each

mkdir plain
cat >plain/CMakeLists.txt <<'CMAKE'
cmake_minimum_required(VERSION 3.22)
project(plain LANGUAGES CXX)
find_package(fairgrid REQUIRED COMPONENTS algorithms)
add_executable(plain main.cpp)
target_link_libraries(plain PRIVATE -Wl,--no-as-needed fairgrid::algorithms)
CMAKE
(cd "$prefix/include" && find fairgrid/algorithms -name '*.hpp' -printf '#include <%p>\n') >plain/main.cpp
echo 'int main() { return fairgrid::built_in_problems().empty(); }' >>plain/main.cpp
build_against_prefix plain plain-build
plain-build/plain
if ldd plain-build/plain | grep -E 'libmpi|libhdf5'; then fail "the algorithms link MPI or HDF5"; fi

if ! dpkg-query -W libopenmpi-dev &>/dev/null || [[ -n ${FAIRGRID_UNPACKED:-} ]]; then
  echo "SKIPPED: the Debian package is not tried, since it needs its libraries installed" >&2
  exit 0
fi
cpack --config "$build/CPackConfig.cmake" -B package >package.log 2>&1 || fail "cpack"
for needed in libhdf5 libopenmpi openmpi-bin coinor-libcbc libhwy libdeflate libre2; do
  [[ $(dpkg-deb --field package/*.deb Depends) == *$needed* ]] || fail "the package lacks $needed"
done
dpkg-deb --extract package/*.deb root
mpirun -n 2 root/usr/bin/fairgrid run root/usr/share/fairgrid/jobs/machine-covering.toml \
  --count 1 >main.log 2>&1 || fail "the main job from the package"
if [[ -d $build/python ]]; then
  says 'finds the best' env PYTHONPATH=root/usr/lib/python3/dist-packages /usr/bin/python3 -c \
    'import fairgrid; print(fairgrid.run("root/usr/share/fairgrid/jobs/examples/function.toml"))'
fi
