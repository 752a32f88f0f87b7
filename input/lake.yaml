# A wind of about 10 m/s rises over a round lake, 4 km wide and 8 m deep. In metres and seconds.
model: {name: hswme, order: 4}
physics:
  turbulence: parabolic
  roughness: 0.005
  wind: ["1.5e-4*min(t/1800, 1)", 0]  # the stress over the water's density, toward the east
  coriolis: 1e-4
grid: {nx: 64, ny: 64, x: [-2100, 2100], y: [-2100, 2100]}
boundary: {all: wall}
bed: {elevation: 8*((x^2 + y^2)/2000^2 - 1)}
initial: {surface: 0}
scheme: {order: 2}
time: {end: 10800}
output: {interval: 3600}
