# A flood passes down a channel with a weir, into a lake. In metres and seconds.
model: {name: hswme, order: 3}
physics: {manning: 0.02, turbulence: parabolic}
grid: {nx: 400, ny: 1, x: [0, 100]}
boundary:
  west: {discharge_file: channel_inflow.csv, profile: zeta^(1/7)}
  east: {level: 0.8}
bed:
  elevation: 0.002*(100 - x) + 0.4*exp(-((x - 60)/4)^2)
initial: {surface: 0.8}
scheme: {order: 2}
time: {end: 600}
output:
  interval: 60
  gauges: {inlet: 5, weir: 60, outlet: 95}
  gauge_steps: 20
