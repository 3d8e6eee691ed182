#!/bin/bash
# One job on several nodes, with one MPI rank on each and threads within it, requeued until it is done:
#
#   sbatch cluster/hybrid.sbatch RUN.h5 solve model.mps
#
# Threads share memory and hand over work at less cost than ranks, so use one rank for each node or each socket.
# A later try may have other numbers of both. Only rank 0 reads and writes files, and it may be on another node
# each time, so they must lie on a shared file system.
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=12:00:00
# The warning goes to all ranks ten minutes before the end. That must be enough to write the run file.
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
coppice=${COPPICE:-coppice}
run_file=$1
shift
stored() { "$coppice" show "$run_file" --get "$1" 2>/dev/null; }
before=$(stored nodes)

# "srun --mpi=list" shows what your site has. srun does not inherit --cpus-per-task, so it is repeated.
# If one rank dies, the others must not wait for it. No rank exits before the run file is saved.
#
# Where only mpirun works, the warning must go to this shell, as --signal=B:USR1@600, and be passed on:
#   mpirun --map-by "slot:PE=$SLURM_CPUS_PER_TASK" "$coppice" ... &
#   trap 'kill -USR1 $!' USR1; wait $! || wait $!
srun --mpi=pmix --kill-on-bad-exit=1 --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  "$coppice" "$@" --out "$run_file" --threads "$SLURM_CPUS_PER_TASK"
status=$?

# Go on only if this try got somewhere, and was not cancelled. Slurm requeues a preempted job itself.
state=$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T)
if [ "$(stored state)" = resumable ] && [ "$(stored nodes)" != "$before" ] && [ "$state" = RUNNING ]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
