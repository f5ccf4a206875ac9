title: Hassell–Varley competitive response
description: Each competitor does less harm as a power of their number (Hassell and Varley 1969).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2^(1 - m1))
  u2: r2 * u2 * (1 - u2 - c21 * u1^(1 - m2))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  m1: {default: 0.5, domain: "[0, 1)"}
  m2: {default: 0.5, domain: "[0, 1)"}
