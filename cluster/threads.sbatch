#!/bin/bash
# One job on the threads of one node, requeued until it is done:
#
#   sbatch cluster/threads.sbatch RUN.h5 solve model.mps
#
# For many jobs, "coppice submit" writes a script of this kind for you.
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --time=04:00:00
# The warning goes to the job step five minutes before the end, or up to a minute earlier. Coppice then saves and
# exits with status 75. With B:USR1 only this shell would get it.
#SBATCH --signal=USR1@300
# A requeued job starts this script from the top, and adds to the same log.
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
coppice=${COPPICE:-coppice}
run_file=$1
shift
stored() { "$coppice" show "$run_file" --get "$1" 2>/dev/null; }
before=$(stored nodes)

# Without MPI, Coppice starts in milliseconds. It takes its memory limit from the job's.
srun --mpi=none --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  "$coppice" "$@" --out "$run_file" --threads "$SLURM_CPUS_PER_TASK"
status=$?

# Go on only if this try got somewhere, and was not cancelled. Slurm requeues a preempted job itself.
state=$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T)
if [ "$(stored state)" = resumable ] && [ "$(stored nodes)" != "$before" ] && [ "$state" = RUNNING ]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
