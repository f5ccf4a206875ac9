title: Holling type IV competitive response
description: Larger groups hold competitors off for longer (Castillo-Alvino 2020, eq. 3.4).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2 / (1 + g1 * u1^2))
  u2: r2 * u2 * (1 - u2 - c21 * u1 / (1 + g2 * u2^2))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  g1: 0
  g2: 0
