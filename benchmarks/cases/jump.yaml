# A bore of depth ratio 2.2 runs into a sheared current, and a rarefaction runs back.
physics: {viscosity: 0.005, slip_length: 0.05}
grid: {nx: 1000, ny: 1, x: [-10, 10]}
boundary: {all: outflow}
initial:
  h: "x < 0 ? 1 : 0.25"
  u: 0.75*(2*zeta - zeta^2)
  v: 0.2*zeta
scheme: {order: 2}
time: {end: 2, dt: 0.002}
