model: {name: custom, order: 1, normal_speeds: [0.1], transverse_speeds: [-0.5, 0.6]}
physics:
  viscosity: &small 1.0d-3
  slip_length: *small
  tilt: [0.01, 0]
  rain: "t < 5 && x > 1 ? 1e-5 : 0"
grid: {nx: 12, ny: 7, x: [0, 10], y: [-1, 1]}
boundary:
  all: wall
  west: {discharge: 0.5, profile: 1 + zeta, depth: 0.2}
  east: {level: 1 + sin(t)}
bed: {elevation: "max(0, 0.2 - (x - 5)^2)"}
initial:
  surface: 1
  u: exp(-zeta) * cos(pi * y)
time: {end: 2, dt: 0.01, wall_limit: "1-02:03:04"}
output:
  times: [0.5, 1]
  interval: 0.3
  gauges: {a: [1, 0], "b c": [10, 1]}
