# Completion for olsrctl, jolsrd and olsrd.

_olsrctl() {
  local word=${COMP_WORDS[COMP_CWORD]} choices='--json -4 -6 --help'
  case " ${COMP_WORDS[*]:1:COMP_CWORD-1} " in
    *' --import ') return ;;
    *' --seconds ') return ;;
    *' trial '*) choices+=' --seconds' ;;
    *' snr-map '*) choices+=' --all --export --import' ;;
    *' '[a-z]*) ;;
    *) choices+=' status routes path neighbors links topology hna gateways policy interfaces dlep counters snr-map trial monitor doctor reload restart' ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

_jolsrd() {
  local word=${COMP_WORDS[COMP_CWORD]} choices='-f -i -d -nofork -pidfile -ipv6 -lql -lqa -lqnt --check -v -h'
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    -f | -pidfile) return ;;
    -i) mapfile -t COMPREPLY < <(cd /sys/class/net && compgen -f -- "$word") && return ;;
    -d) choices='0 1 2' ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _olsrctl olsrctl
complete -o default -F _jolsrd jolsrd olsrd
