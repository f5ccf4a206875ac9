title: Crowley–Martin competitive response
description: Competitors lose time both to contests (c) and, even during them, to their own kind (d).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2 / ((1 + c1 * u1) * (1 + d1 * u2)))
  u2: r2 * u2 * (1 - u2 - c21 * u1 / ((1 + c2 * u2) * (1 + d2 * u1)))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
  d1: 0
  d2: 0
