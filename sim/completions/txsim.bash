# shellcheck shell=bash
# Completion for bash. txsim itself knows the candidates; where it has none, files are offered.
_txsim() {
  local typed replaced=${2//[\\\'\"]/}
  # COMP_WORDS would split KEY=VALUE. The dot keeps an empty last word.
  # shellcheck disable=SC2162 # a backslash should escape a space
  read -a typed <<<"${COMP_LINE:0:COMP_POINT}."
  typed[-1]=${typed[-1]%.}
  local arguments=("${typed[@]//[\'\"]/}")
  mapfile -t COMPREPLY < <("${typed[0]/#\~/$HOME}" --complete "${arguments[@]:1}" 2>/dev/null)
  [[ ${COMPREPLY[0]:-} == *= ]] && compopt -o nospace 2>/dev/null
  # Bash replaces only $2: what follows the last =, unless that is quoted.
  COMPREPLY=("${COMPREPLY[@]#"${arguments[-1]%"$replaced"}"}")
  return 0
}
complete -o default -F _txsim txsim
