# The paper's dam break among hills, whose tops stand dry, with implicit friction.
model: {name: hswme, order: 2}
physics: {gravity: 1, viscosity: 0.1, slip_length: 0.1}
grid: {nx: 1024, ny: 1024, x: [0, 1], y: [0, 1]}
boundary: {all: wall}
bed: {elevation: 0.7 + 0.5*sin(6*pi*x)*sin(6*pi*y)}
initial:
  surface: "(x-0.5)^2 + (y-0.5)^2 <= 0.2^2 ? 1.5 : 1"
  u: zeta/4
  v: zeta/4
time: {end: 1}
