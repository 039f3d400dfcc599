#!/bin/bash
# A sweep as a job array, with one shard a task. A task that is pre-empted, or nears its time
# limit, checkpoints and goes back into the queue. For GPUs add --gpus=1.
#
#   sbatch --array=1-8 sweep_array.sbatch bar.yaml --vary mesh.notch_radius=1:8:64
#
#SBATCH --job-name=cupcone
#SBATCH --array=1-4
#SBATCH --requeue
#SBATCH --signal=B:USR1@60
#SBATCH --open-mode=append

shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))/$SLURM_ARRAY_TASK_COUNT
"${CUPCONE:-cupcone}" sweep "$@" --shard "$shard" &
sweep=$!
trap 'kill -TERM $sweep' TERM
trap 'out_of_time=1; kill -USR1 $sweep' USR1

# A signal ends the wait before the sweep has ended.
while wait $sweep; status=$?; ((status > 128)) && kill -0 $sweep 2>/dev/null; do :; done
((status > 128)) && { wait $sweep; status=$?; }

# Slurm requeues a pre-empted task by itself, and a cancelled one must stay so.
if ((status == 75)) && [[ -n ${out_of_time:-} ]]; then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit $status
