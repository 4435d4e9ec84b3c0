#!/usr/bin/env bash
# usage: sbatch [--array=1-N] [--cpus-per-task=J] sim/regress.sbatch [FLAGS of txsim regress...]
#        sbatch [--array=1-N] [--cpus-per-task=J] sim/regress.sbatch suite FILE.toml [FLAGS of txsim suite...]
# Each task of the array runs one shard. They share the state folder, which `txsim merge` then reads.
# A task that is requeued, or submitted again, goes on where it stopped. $TXSIM names the program.
#SBATCH --job-name=txsim-regress
#SBATCH --array=1-8
#SBATCH --output=txsim-regress-%A-%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
set -euo pipefail

command=regress
if [[ ${1:-} == suite ]]; then
  command=suite
  shift
fi

# In an array with gaps, such as 1-7:2,20, Slurm does not tell a task its rank. So each takes the first
# shard that is free, by making a link beside the logs. After a requeue it finds its own link again.
claim_shard() {
  local claims=txsim-regress-$SLURM_ARRAY_JOB_ID.shards shard
  mkdir -p "$claims"
  for ((shard = 1; shard <= SLURM_ARRAY_TASK_COUNT; shard++)); do
    ln -sT "$SLURM_ARRAY_TASK_ID" "$claims/$shard" 2>/dev/null || true
    if [[ $(readlink "$claims/$shard") == "$SLURM_ARRAY_TASK_ID" ]]; then
      echo "$shard"
      return
    fi
  done
  echo "$claims: cannot claim a shard there; remove that folder, and submit again" >&2
  return 2
}

if ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 == SLURM_ARRAY_TASK_COUNT)); then
  shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
else
  shard=$(claim_shard)
fi
exec "${TXSIM:-build/txsim}" "$command" --shard "$shard/$SLURM_ARRAY_TASK_COUNT" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
