#!/usr/bin/env bash
# usage: sbatch [--array=1-N] [--cpus-per-task=J] sim/regress.sbatch [FLAGS of txsim regress...]
#        sbatch [--array=1-N] [--cpus-per-task=J] sim/regress.sbatch suite FILE.toml [FLAGS of txsim suite...]
# Each task of the array runs one shard. They share the state folder, which `txsim merge` then reads.
# A task that is requeued, or submitted again, goes on where it stopped. $TXSIM names the program.
#SBATCH --job-name=txsim-regress
#SBATCH --array=1-8
#SBATCH --output=txsim-regress-%A-%a.log
#SBATCH --requeue
set -euo pipefail

command=regress
if [[ ${1:-} == suite ]]; then
  command=suite
  shift
fi
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec "${TXSIM:-build/txsim}" "$command" --shard "$shard/$SLURM_ARRAY_TASK_COUNT" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
