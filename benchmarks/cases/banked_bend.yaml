# The bend of input/bend.yaml between sloping banks, in keys that release 1.0.0 has too.
model: {name: hswme, order: 2}
physics: {manning: 0.025, viscosity: 0.005, slip_length: 1e6}
grid: {nx: 180, ny: 240, x: [-60, 120], y: [-120, 120]}
boundary:
  all: wall
  west: {discharge: "-1.2*sign(y)*max(1 - (abs(y) - 100)^2/100, 0)^2"}
bed:
  elevation: "1.5*(sqrt(max(x, 0)^2 + y^2) - 100)^2/100 - 4e-4*(x > 0 ? 100*atan2(y, x) : sign(y)*(50*pi - x))"
initial:
  h: 1.5*max(1 - (sqrt(max(x, 0)^2 + y^2) - 100)^2/100, 0)
  u: -0.8*max(1 - (sqrt(max(x, 0)^2 + y^2) - 100)^2/100, 0)*y/100
  v: 0.8*max(1 - (sqrt(max(x, 0)^2 + y^2) - 100)^2/100, 0)*max(x, 0)/100
time: {end: 60}
