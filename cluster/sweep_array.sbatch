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

count=${SLURM_ARRAY_TASK_COUNT:?submit this script with sbatch --array}
task=$SLURM_ARRAY_TASK_ID

# With steps or a list, such as --array=1-9:2 or --array=3,7,8, a task's number does not tell its
# place. Each then takes the first shard that is free, by a link that only one can make, and finds
# the same link again after a requeue.
if ((${SLURM_ARRAY_TASK_MAX:--1} - SLURM_ARRAY_TASK_MIN + 1 == count)); then
    shard=$((task - SLURM_ARRAY_TASK_MIN + 1))
else
    shards=.cupcone-array-${SLURM_ARRAY_JOB_ID:-0}
    mkdir -p "$shards" || exit 4
    for ((shard = 1; shard <= count; shard++)); do
        ln -sT "$task" "$shards/$shard" 2>/dev/null
        [[ $(readlink "$shards/$shard") == "$task" ]] && break
    done
    ((shard <= count)) || { echo "task $task could not take a shard in $shards" >&2; exit 4; }
fi

"${CUPCONE:-cupcone}" sweep "$@" --shard "$shard/$count" &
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

# The last task to end removes the links.
if [[ -n ${shards:-} ]] && ((status != 75)); then
    touch "$shards/ended-$shard"
    ended=("$shards"/ended-*)
    ((${#ended[@]} < count)) || rm -rf "$shards"
fi
exit $status
