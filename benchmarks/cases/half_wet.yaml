# A dam break in the south half of a square, whose north half is high and dry.
model: {name: hswme, order: 2}
physics: {gravity: 1, viscosity: 0.1, slip_length: 0.1}
grid: {nx: 1024, ny: 1024, x: [0, 1], y: [0, 1]}
boundary: {all: wall}
bed: {elevation: "y < 0.5 ? 0 : 3"}
initial: {surface: "(x-0.5)^2 + (y-0.25)^2 <= 0.2^2 ? 1.5 : 1"}
time: {end: 0.15}
