# The Monai valley at 1:400. benchmarks/validation gives bed.file and boundary.west.level_file.
model: {name: swe}
physics: {manning: 0.01}
boundary: {all: wall}
initial: {surface: 0}
scheme: {order: 2}
time: {end: 22.5}
output:
  gauges: {ch5: [4.521, 1.196], ch7: [4.521, 1.696], ch9: [4.521, 2.196]}
