# Weak scaling: the dam break with 1024 x 1024 cells on every rank.
# On a cluster, lengthen the list of ranks and add your account and partition.
case: ../../input/dam_break.yaml
directory: weak_scaling
scaling: weak
set:
  grid: {nx: 1024, ny: 1024}
  time.max_steps: 500
  output.times: [1]
sweep:
  ranks: [1, 2]
repeats: 3
slurm:
  time: 0:10:00
  directives: [--exclusive]
