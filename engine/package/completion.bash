# Bash completion for fairgrid. The words come from the program's own help, so they are never stale.
_fairgrid() {
  local program=$1 typed=$2 before=$3 command=${COMP_WORDS[1]} words=
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]\+\) .*/\1/p')"
  elif [[ $typed == -* ]]; then
    words=$("$program" "$command" --help | grep '^  -' | grep -o -- '--[a-z][a-z-]*')
  elif ((COMP_CWORD == 2)) && [[ $command =~ ^(solve|generate|list)$ ]]; then
    words=$("$program" list | sed -n 's/^\([a-z-]\+\)  .*/\1/p')
  elif [[ $before == --algorithm ]]; then
    words=$("$program" list | grep -A1 -- "^${COMP_WORDS[2]} " | sed -n 's/.*algorithms://p')
  elif [[ $before == -* ]]; then
    words=$("$program" "$command" --help | grep -F -- "  $before " | grep -oE '[a-z]+([|,][a-z]+)+' | tr '|,' '  ')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}
complete -o default -F _fairgrid fairgrid
