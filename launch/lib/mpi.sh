# shellcheck shell=bash
# Starts a command on some ranks. Open MPI 4 and 5 both take every flag used here.

# Prints the cores that this process may use. Like Open MPI, it does not count hardware threads.
core_count() {
  local threads cores
  threads=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
  cores=$(lscpu --parse=socket,core 2>/dev/null | grep -v '^#' | sort -u | grep -c .) || true
  echo $((cores > 0 && cores < threads ? cores : threads))
}

# Whether the user's environment or parameter file sets an MCA parameter that matches the regex.
mca_is_set() {
  grep -qE "^(OMPI|PRTE)_MCA_($1)$" <<<"$(compgen -e)" ||
    grep -qsE "^[[:space:]]*($1)[[:space:]]*=" "${HOME:-}"/.{openmpi,prte}/mca-params.conf
}

# Whether a batch system or a default host file may give mpirun other hosts.
may_span_hosts() {
  [[ -n ${SLURM_JOB_ID:-}${PBS_JOBID:-}${LSB_JOBID:-}${PE_HOSTFILE:-} ]] ||
    mca_is_set '(orte|prte)_default_(hostfile|dash_host)'
}

# mpi_launcher RANKS: sets the array `launcher` to the words that go before a command.
mpi_launcher() {
  local ranks=$1
  launcher=()
  if ((ranks == 1)); then
    return
  fi
  launcher=(mpirun -np "$ranks")
  if ((EUID == 0)); then
    launcher+=(--allow-run-as-root)
  fi
  if may_span_hosts; then
    # Only mpirun knows the cores there, and it unbinds and yields by itself once they run out.
    launcher+=(--oversubscribe)
    return
  fi
  if ((ranks > $(core_count))); then
    launcher+=(--oversubscribe)
    mca_is_set 'hwloc_(base|default)_binding_policy' || launcher+=(--bind-to none)
    mca_is_set mpi_yield_when_idle || launcher+=(--mca mpi_yield_when_idle 1)
  fi
  # Naming the layer spares each rank a search for network cards.
  mca_is_set 'pml|mtl|pml_monitoring_enable|mca_(base_)?param_files' || launcher+=(--mca pml ob1)
}

# mpi_run RANKS COMMAND...: returns the command's exit code. One rank needs no mpirun.
mpi_run() {
  local launcher
  mpi_launcher "$1"
  "${launcher[@]}" "${@:2}"
}

# mpi_exec RANKS COMMAND...: the same in place of this shell, so that signals reach the job.
mpi_exec() {
  local launcher
  mpi_launcher "$1"
  exec "${launcher[@]}" "${@:2}"
}
