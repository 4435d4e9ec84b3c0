# shellcheck shell=bash
# Completion for bash. txsim itself knows the candidates; where it has none, files are offered.
_txsim() {
  local line=${COMP_LINE:0:COMP_POINT} typed
  # shellcheck disable=SC2162 # a backslash should escape a space
  read -a typed <<<"$line" # COMP_WORDS would split KEY=VALUE
  [[ $line == *[[:space:]] ]] && typed+=('')
  mapfile -t COMPREPLY < <("${typed[0]/#\~/$HOME}" --complete "${typed[@]:1}" 2>/dev/null)
  [[ ${COMPREPLY[0]:-} == *= ]] && compopt -o nospace 2>/dev/null
  # Bash replaces only what follows the last =.
  [[ ${typed[-1]} == *=* && $COMP_WORDBREAKS == *=* ]] && COMPREPLY=("${COMPREPLY[@]#"${typed[-1]%=*}="}")
  return 0
}
complete -o default -F _txsim txsim
