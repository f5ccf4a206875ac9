title: Shelter in species 1
description: Species 1 shelters when it is dense.
equations:
  u1: r1 × u1 * (1 − u1 - c12 * u2 / (1 + s * u1²))
  u2: r2 * u2 * (1 - u2**1 - c21 * u1)
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1}
  c12: 0.5
  c21: 0.5
  s: 1e1
axes: {c12: [0, 3], c21: [0, 2]}
