title: Tostowaryk competitive response
description: A rare species is seldom met, and a large group defends itself (Tostowaryk 1972).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u1 * u2 / (1 + c1 * u1^2 + g1 * u1^3))
  u2: r2 * u2 * (1 - u2 - c21 * u2 * u1 / (1 + c2 * u2^2 + g2 * u2^3))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
  g1: 0
  g2: 0
