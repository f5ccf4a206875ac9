title: Holling type IV competitive response with Ricker growth
description: The fixed points of holling4, which fast growth can make unstable.
time: discrete
equations:
  u1: u1 * exp(r1 * (1 - u1 - c12 * u2 / (1 + g1 * u1^2)))
  u2: u2 * exp(r2 * (1 - u2 - c21 * u1 / (1 + g2 * u2^2)))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  g1: 0
  g2: 0
