#!/bin/bash
# Runs `serenade run` as a Slurm job of any length. Shortly before each time limit, the run writes a
# checkpoint and the job queues itself again.
#
#   sbatch [sbatch options] launch/slurm.sbatch [run options]
#
# It sets --out and --checkpoint itself, and works with Open MPI 4 and 5. Copy it and edit freely.
#
#SBATCH --job-name=serenade
#SBATCH --ntasks=18
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

# Both are relative to the folder that sbatch was called in.
serenade=build/serenade
folder=results/runs/slurm-$SLURM_JOB_ID
checkpoint=$folder/checkpoint

# Prints the slots done, if the run last ended with a clean stop.
stopped_at() {
  grep -qs '"status": "stopped"' "$folder/summary.json" &&
    sed -n '/^  "slots": {/,/}/s/.*"total": \([0-9]*\).*/\1/p' "$folder/summary.json"
}

# Slurm also restarts a job after a node failure or preemption. Job numbers recur, so a checkpoint
# alone does not prove a restart.
if [[ ${SLURM_RESTART_COUNT:-0} -gt 0 && -e $checkpoint ]]; then
  options=(--resume "$checkpoint" --out "$folder" --overwrite)
else
  options=("$@" --checkpoint "$checkpoint" --out "$folder")
fi
before=$(stopped_at)

# The shell runs a trap only between commands or in `wait`, so mpirun goes to the background.
mpirun "$serenade" run "${options[@]}" &
mpirun=$!
is_time_short=false
trap 'is_time_short=true; kill -USR1 "$mpirun"' USR1
# Slurm sends SIGTERM to mpirun too. Outliving it leaves the run time to write its results.
trap : TERM
while kill -0 "$mpirun" 2>/dev/null; do
  wait "$mpirun"
done
wait "$mpirun" || exit

after=$(stopped_at)
if ! $is_time_short || [[ -z $after ]]; then
  exit 0
fi
if [[ $after -le ${before:-0} ]]; then
  echo "no slot was done before the time limit came near: raise --time" >&2
  exit 1
fi
echo "queueing job $SLURM_JOB_ID again after $after slots" >&2
scontrol requeue "$SLURM_JOB_ID"
