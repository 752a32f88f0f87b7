# A film of syrup, 1 cm deep, starts from rest on an endless plane. In metres and seconds.
# It tends to u = K (slip_length/h + zeta - zeta^2/2), where K = g e_x h^2 / viscosity.
model: {name: hswme, order: 2}
physics: {viscosity: 0.001, slip_length: 0.001, tilt: [0.1, 0]}
grid: {nx: 200, ny: 1, x: [0, 0.1]}
boundary: {all: periodic}
initial: {h: 0.01}
scheme: {order: 2}
time: {end: 2}
output: {times: [0.02, 0.05, 0.1]}
