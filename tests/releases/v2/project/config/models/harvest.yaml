equations:
  x: x (s (1 - x - c12 y) - d)
  y: y (s (1 + 0.5 cos(2 pi t / T)) (1 - y - c21 x) - d)
seasons:
  - {name: summer, duration: phi T, set: {s: 1}, pulse: {x: (1 - h) x}}
  - {duration: (1 - phi) T, set: {s: 0}}
parameters: {c12: 0.5, c21: 0.5, d: 0.1, h: 0.3, phi: 0.6, T: 12}
