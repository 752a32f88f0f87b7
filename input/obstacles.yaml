# A reservoir, 1 m deep, breaks onto a dry floor with two mounds and a pier. In metres and seconds.
model: {name: hswme, order: 2}
physics: {viscosity: 0.005, slip_length: 0.5}
grid: {nx: 400, ny: 160, x: [0, 30], y: [0, 12]}
boundary: {all: wall, east: outflow}
bed:
  elevation: >-
    0.8*exp(-((x - 13)^2 + (y - 3.2)^2)/1.5) + 0.35*exp(-((x - 13)^2 + (y - 8.8)^2)/1.5)
    + 1.5*(abs(x - 19) < 0.75 && abs(y - 6) < 0.75)
initial:
  h: "x < 8 ? 1 : 0"
scheme: {order: 2}
time: {end: 6}
output: {interval: 1, maxima: true}
