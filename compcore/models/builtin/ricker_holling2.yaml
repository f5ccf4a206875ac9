title: Holling type II competitive response with Ricker growth
description: The fixed points of holling2, which fast growth can make unstable.
time: discrete
equations:
  u1: u1 * exp(r1 * (1 - u1 - c12 * u2 / (1 + c1 * u1)))
  u2: u2 * exp(r2 * (1 - u2 - c21 * u1 / (1 + c2 * u2)))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
