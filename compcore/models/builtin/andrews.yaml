title: Andrews competitive response
description: Contests take time, and large groups also hold competitors off (Andrews 1968).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2 / (1 + c1 * u1 + g1 * u1^2))
  u2: r2 * u2 * (1 - u2 - c21 * u1 / (1 + c2 * u2 + g2 * u2^2))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
  g1: 0
  g2: 0
