title: Chaos among four competitors (Vano and others 2006)
equations:
  x1: x1 (1 - x1 - s (1.09 x2 + 1.52 x3))
  x2: 0.72 x2 (1 - x2 - s (0.44 x3 + 1.36 x4))
  x3: r3 x3 (1 - x3 - s (2.33 x1 + 0.47 x4))
  x4: 1.27 x4 (1 - x4 - s (1.21 x1 + 0.51 x2 + 0.35 x3))
parameters: {s: 1, r3: 1.53}
axes: {s: [0.7, 1.3], r3: [0.5, 2.5]}
