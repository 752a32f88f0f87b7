# Strong scaling: the 1024 x 1024 dam break, divided among more and more ranks.
# On a cluster, lengthen the list of ranks and add your account and partition.
case: ../../input/dam_break.yaml
directory: strong_scaling
scaling: strong
set:
  time.max_steps: 500
  output.times: [1]
sweep:
  ranks: [1, 2]
repeats: 3
slurm:
  time: 0:10:00
  directives: [--exclusive]
