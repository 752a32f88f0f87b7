# Twenty minutes of rain at 60 mm/h on a dry valley that drains south. In metres and seconds.
# The terrain is made up; docs/examples.md gives its formula.
model: {name: swe}
physics:
  manning: 0.04
  rain: "t < 1200 ? 0.06/3600 : 0"
boundary:
  all: wall
  south: free
bed: {file: valley.asc}
initial: {h: 0}
scheme: {order: 2}
time: {end: 2400}
output:
  interval: 300
  gauges: {upstream: [202, 202], downstream: [230, 50]}
  gauge_steps: 10
