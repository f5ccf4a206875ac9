time: discrete
equations:
  x: b x / (1 + x + c12 y)
  y: b y / (1 + y + c21 x)
parameters: {b: 3, c12: 0.5, c21: 0.5}
