# shellcheck shell=bash
# Bash completion. It asks the program, so that it knows every verb, option and name.

_sdckit_names() {
  "$1" list --format csv | awk -F, -v kind="$2" '$1 == kind { print $2 }'
}

_sdckit() {
  local program=$1 current=$2 previous=$3 verb=${COMP_WORDS[1]} words=
  if ((COMP_CWORD == 1)); then
    words=$("$program" --help | awk '/^Verbs:/ { on = 1; next } !NF { on = 0 } on { print $1 }')
  elif [[ $current == -* ]]; then
    words=$("$program" "$verb" --help 2>/dev/null | grep -oE '^  (-[a-zA-Z],)?--[a-z-]+' | tr , ' ')
  else
    case $previous in
      -p | --precond | --explicit) words=$(_sdckit_names "$program" precond) ;;
      --node-type) words="$(_sdckit_names "$program" node-type) all" ;;
      --quad-type) words="$(_sdckit_names "$program" quad-type) all" ;;
      --rk) words=$(_sdckit_names "$program" rk) ;;
      solve) words=$(_sdckit_names "$program" problem) ;;
      --float) words="float double long-double float128" ;;
      --update) words="last-node quadrature interpolation" ;;
      --format) words=$("$program" "$verb" --help 2>/dev/null | sed -n 's/^ *--format NAME \(.*\) (default.*/\1/p' | tr -d ,) ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _sdckit sdckit
