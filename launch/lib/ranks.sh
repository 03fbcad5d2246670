# shellcheck shell=bash
# Picks a rank count for the options of `serenade run`.

# default_ranks CORES [run options]: prints it. Judging the options is left to serenade.
default_ranks() {
  # Past this many ports, ranks that share cores spend most of their time waiting for one.
  local -r most_cards=32
  local cores=$1 name value ports="" engine="" scheduler="" has_file=false is_alone=false
  shift
  while (($# > 0)); do
    name=${1%%=*} value=${2:-}
    [[ $1 != *=* ]] || value=${1#*=}
    case $name in
      --ports) ports=$value ;;
      --engine) engine=$value ;;
      --scheduler) scheduler=$value ;;
      --matrix | --trace | --resume) has_file=true ;;
      --help | -h) is_alone=true ;;
    esac
    # mpirun does not pass on the descriptors of the shell's <(...) and >(...).
    [[ $value != /dev/fd/* ]] || is_alone=true
    shift
  done
  $has_file || ports=${ports:-16}

  local wanted=$((cores > 2 ? cores : 2))
  if $is_alone || [[ $engine == direct || $scheduler == mwm ]]; then
    echo 1
  elif [[ ! $ports =~ ^[1-9][0-9]{0,8}$ ]]; then
    # Up to 4 ranks fit any number of ports.
    echo $((wanted < 4 ? wanted : 4))
  else
    echo $((ports <= most_cards || ports + 2 < wanted ? ports + 2 : wanted))
  fi
}
