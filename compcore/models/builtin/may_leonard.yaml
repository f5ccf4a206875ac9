title: Three species in a ring
description: >-
  Each species suffers from the next by a and from the one before by b (May and Leonard 1975).
equations:
  x1: x1 * (1 - x1 - a * x2 - b * x3)
  x2: x2 * (1 - x2 - a * x3 - b * x1)
  x3: x3 * (1 - x3 - a * x1 - b * x2)
parameters:
  a: 0.8
  b: 1.3
axes: {a: [0, 2], b: [0, 2]}
