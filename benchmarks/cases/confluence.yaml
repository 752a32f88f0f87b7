# A right-angled confluence. benchmarks/validation gives bed.file and fits physics.manning.
# The two discharges are inferred from the measured velocities.
bed: {nodata: wall}
boundary:
  north: wall
  west: {discharge: "y > 0 ? 0.048 : 0", profile: zeta^(1/7)}
  south: {discharge: "x > 0 && x < 0.15 ? 0.046 : 0", profile: zeta^(1/7)}
  east: {level: 0.118}
initial: {surface: 0.128 - 0.002*x, u: "y > 0 ? 0.45*8/7*zeta^(1/7) : 0"}
scheme: {order: 2}
time: {end: 50}
output: {times: [30, 32, 34, 36, 38, 40, 42, 44, 46, 48]}
