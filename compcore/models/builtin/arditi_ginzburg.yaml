title: Ratio-dependent competitive response
description: >-
  The harm that one competitor does depends on the ratio of the two species (Arditi and Ginzburg
  1989).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2 / (u2 + c1 * u1))
  u2: r2 * u2 * (1 - u2 - c21 * u1 / (u1 + c2 * u2))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: {default: 1, domain: "(0, inf)"}
  c2: {default: 1, domain: "(0, inf)"}
