description: After Kuang and Beretta (1998), with our own values.
equations:
  x': x(1 - x) - sxy/(x + y)
  y': δy[-r + x/(x + y)]
parameters: {s: 1.6, δ: 1, r: 1/2}
axes: {s: [0, 3], r: [0, 1.2]}
