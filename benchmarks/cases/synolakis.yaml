# A solitary wave with H/d = 0.0185 and d = 0.3 m runs up a beach of 1:19.85, whose shore is at x = 0.
model: {name: swe}
grid: {nx: 3000, ny: 1, x: [-3, 27]}
boundary: {west: wall, east: outflow}
bed: {elevation: "max(-0.3, -x/19.85)"}
initial:
  surface: 0.00555/cosh(0.117792*(x/0.3 - 38.3425))^2
  u: -sqrt(9.81/0.3)*0.00555/cosh(0.117792*(x/0.3 - 38.3425))^2
scheme: {order: 2}
time: {end: 12.2412}
output: {maxima: true, times: [5.2462, 6.9950, 8.7437, 10.4925]}  # t sqrt(g/d) = 30, 40, ...
