# The radial dam break of Bauerle, Christlieb, Ding and Huang, section 5.
model: {name: hswme, order: 2}
physics: {gravity: 1, viscosity: 0.1, slip_length: 0.1}
grid: {nx: 1024, ny: 1024, x: [0, 1], y: [0, 1]}
boundary: {all: outflow}
initial:
  h: "(x-0.5)^2 + (y-0.5)^2 <= 0.2^2 ? 1.5 : 1"
  u: zeta/4
  v: zeta/4
scheme: {order: 1, friction: explicit}
time: {end: 1, cfl: 1}
output: {times: [0.1, 1]}
