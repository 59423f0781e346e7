#!/bin/bash
#SBATCH --job-name=seven-nodes
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --mem=2G
#SBATCH --time=01:00:00

node dist/cli/main.js sweep data/experiments/seven-nodes.json --out out/seven-nodes \
  --shard "$SLURM_ARRAY_TASK_ID/8" --workers "$SLURM_CPUS_PER_TASK" "$@"
