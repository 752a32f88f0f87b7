# How the dam break depends on the number of moments and on the friction at the bed.
case: dam_break.yaml
set:
  grid: {nx: 128, ny: 128}
  time.end: 0.2
  output.times: [0.2]
  scheme.friction: implicit
sweep:
  model.order: [1, 2, 4, 8]
  physics.slip_length: [0.01, 0.1, 1]
plot: {x: model.order, y: [energy, momentum_x]}
slurm:
  time: 0:10:00
