#!/bin/bash
# A sweep whose ranks take jobs as they become free. When it is pre-empted, or nears its time
# limit, it checkpoints and goes back into the queue. For GPUs give each task one.
#
#   sbatch --ntasks=8 sweep_mpi.sbatch bar.yaml --vary mesh.notch_radius=1:8:64
#
# CUPCONE_LAUNCHER replaces srun, as by "srun --mpi=pmix" or "mpirun". Where srun starts no MPI,
# the jobs are dealt out in turn instead.
#
#SBATCH --job-name=cupcone
#SBATCH --ntasks=2
#SBATCH --requeue
#SBATCH --signal=USR1@60
#SBATCH --open-mode=append

trap 'cancelled=1' TERM
${CUPCONE_LAUNCHER:-srun} "${CUPCONE:-cupcone}" sweep "$@"
status=$?

# Slurm requeues a pre-empted job by itself, and a cancelled one must stay so.
if ((status == 75)) && [[ -z ${cancelled:-} ]]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
