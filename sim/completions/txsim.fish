# Completion for fish. txsim itself knows the candidates; where it has none, files are offered.
function __txsim_candidates
    set -l typed (commandline -opc)
    set -l last (commandline -ct | string unescape)
    set -l txsim (string replace -r '^~/' ~/ -- $typed[1])
    $txsim --complete $typed[2..] "$last" 2>/dev/null
end
complete -c txsim -f -n '__txsim_candidates | string length -q' -a '(__txsim_candidates)'
