title: A food chain (Hastings and Powell 1991)
equations:
  x: x (1 - x) - 5 x y / (1 + b1 x)
  y: 5 x y / (1 + b1 x) - 0.1 y z / (1 + 2 y) - 0.4 y
  z: 0.1 y z / (1 + 2 y) - d2 z
parameters: {b1: 3, d2: 0.01}
axes: {b1: [1, 6], d2: [0.002, 0.03]}
