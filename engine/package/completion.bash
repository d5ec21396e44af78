# Bash completion for fairgrid. The program itself names the words, so they are never stale.
_fairgrid() {
  mapfile -t COMPREPLY < <("$1" --complete "${COMP_WORDS[@]:1:COMP_CWORD-1}" "$2" 2>/dev/null)
}
complete -o default -F _fairgrid fairgrid
