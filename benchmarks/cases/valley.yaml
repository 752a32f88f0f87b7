# Stored water runs down a winding valley, and wets about a tenth of the ground. In metres and seconds.
model: {name: swe}
physics: {manning: 0.04}
grid: {nx: 1024, ny: 1024, x: [0, 5120], y: [0, 5120]}
boundary: {all: wall}
bed:
  elevation: 0.004*(5120 - x) + 40*(1 - exp(-((y - 2560 - 1200*sin(x/700))/500)^2))
initial: {surface: "x < 2500 ? 36 : -1"}
time: {end: 150}
