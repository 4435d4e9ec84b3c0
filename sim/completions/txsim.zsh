#compdef txsim
# Completion for zsh. txsim itself knows the candidates; where it has none, files are offered.
local -a found
found=(${(f)"$("${(Q)words[1]/#\~/$HOME}" --complete "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)"})
if (($#found == 0)); then
  compset -P '--*='
  _files
elif [[ $found[1] == *= ]]; then
  compadd -S '' -a found
else
  compadd -a found
fi
