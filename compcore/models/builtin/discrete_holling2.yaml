title: Holling type II competitive response in discrete time
description: Beverton–Holt growth with the fixed points of holling2, and provably their stability.
time: discrete
equations:
  u1: b1 * u1 / (1 + (b1 - 1) * (u1 + c12 * u2 / (1 + c1 * u1)))
  u2: b2 * u2 / (1 + (b2 - 1) * (u2 + c21 * u1 / (1 + c2 * u2)))
parameters:
  b1: {default: 3, domain: "(1, inf)"}
  b2: {default: 3, domain: "(1, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
