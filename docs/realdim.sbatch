#!/bin/sh
# Usage: sbatch realdim.sbatch FILE [FLAG...]
# FILE, its folder and realdim's installation must be visible on every node.
#SBATCH --job-name=realdim
#SBATCH --ntasks=32
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

# One realdim, which starts a worker on every CPU of the allocation.
# A job that is requeued, or submitted again after its time ran out, resumes from the checkpoint.
exec realdim --slurm --checkpoint "$1.checkpoint" --json "$@"
