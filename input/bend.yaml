# A river 20 m wide and 1 m deep turns through 180 degrees on a radius of 100 m. In metres and seconds.
model: {name: swme, order: 3}
physics: {turbulence: parabolic, manning: 0.025}
grid: {nx: 86, ny: 112, x: [-60, 112], y: [-112, 112]}
boundary:
  all: wall
  west: {discharge: "y < 0 ? 0.8 : -0.8", profile: zeta^(1/5)}  # in at the south, out at the north
bed:
  solid: abs(sqrt(max(x, 0)^2 + y^2) - 100) > 10
  elevation: "-4e-4*(x > 0 ? 100*atan2(y, x) : sign(y)*(50*pi - x))"  # it falls along the river
initial:
  h: 1
  u: -0.96*zeta^(1/5)*y/sqrt(max(x, 0)^2 + y^2)
  v: 0.96*zeta^(1/5)*max(x, 0)/sqrt(max(x, 0)^2 + y^2)
scheme: {order: 2, walls: cut}
time: {end: 600}
