# Transcritical viscous flow over a bump, with no slip (Popinet, J. Comput. Phys. 418, 2020).
physics: {viscosity: 0.01, slip_length: 1e-7}
grid: {nx: 512, ny: 1, x: [0, 30]}
boundary:
  west: {discharge: "min(t/10, 1)", profile: zeta*(2 - zeta)}
  east: {level: 0.6}
bed: {elevation: 0.4*exp(-(x - 10)^2/5)}
initial: {surface: 0.6}
scheme: {order: 2}
time: {end: 60}
