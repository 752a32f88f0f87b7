# Still water between walls. main.c disturbs it.
model: {name: hswme, order: 2}
physics: {gravity: 1}
grid: {nx: 40, ny: 40, x: [0, 1], y: [0, 1]}
boundary: {all: wall}
initial: {h: 1}
time: {end: 0.2}
