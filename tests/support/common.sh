# For the tests that are shell scripts: a scratch folder to work in, and ways to end.
set -euo pipefail

scratch=$(mktemp -d)
started=()
clean_up() {
  if ((${#started[@]})); then
    kill "${started[@]}" 2>/dev/null || true
    wait "${started[@]}" 2>/dev/null || true
  fi
  rm -rf "$scratch"
}
trap clean_up EXIT
cd "$scratch"

fail() {
  echo "FAILED: $*" >&2
  tail -n 20 ./*.log >&2 2>/dev/null || true
  exit 1
}

skip() {
  if [[ -n ${CI:-} ]]; then fail "$*"; fi
  echo "SKIPPED: $*" >&2
  exit 77
}

# await WHAT COMMAND...
await() {
  local what=$1 tries
  shift
  for ((tries = 0; tries < 1500; ++tries)); do
    if "$@" >/dev/null 2>&1; then return; fi
    sleep 0.1
  done
  fail "gave up waiting for $what"
}

# All that must not depend on where and when a job ran.
rows_of() {
  "$FAIRGRID" export "$1" --solutions | awk -F, -v OFS=, '
    NR == 1 { for (i = 1; i <= NF; ++i) if ($i ~ /_seconds$|^host$|^peak_memory_bytes$/) varying[i] }
    { for (i in varying) $i = ""; print }'
}

expect_same_rows() {
  rows_of "$1" >first.csv
  rows_of "$2" >second.csv
  cmp first.csv second.csv || fail "$2 differs from $1"
}

# sleepy_job FILE COUNT SECONDS_A_RUN
sleepy_job() {
  printf '%s\n' 'problem = "machine-covering"' '[[instances]]' 'n = [10, 30]' 'm = 3' "count = $2" \
    '[[algorithms]]' 'name = "probabilistic"' '[[algorithms]]' 'name = "sleep"' "seconds = $3" >"$1"
}
