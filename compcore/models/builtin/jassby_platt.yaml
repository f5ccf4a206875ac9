title: Hyperbolic tangent competitive response
description: The harm saturates sooner than under Holling II (Jassby and Platt 1976).
equations:
  u1: r1 * (u1 * (1 - u1) - c12 * u2 * tanh(c1 * u1) / c1)
  u2: r2 * (u2 * (1 - u2) - c21 * u1 * tanh(c2 * u2) / c2)
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: {default: 1, domain: "(0, inf)"}
  c2: {default: 1, domain: "(0, inf)"}
