description: After Brauer and Soudack (1979), with our own values.
equations:
  x': rx(1 - x/K) - xy/(x + A)
  y': sy(x/(x + A) - J/(J + A)) - H
parameters: {r: 1, K: 40, A: 10, s: 1, J: 20, H: 0.3}
axes: {H: [0, 1.5], K: [20, 70]}
