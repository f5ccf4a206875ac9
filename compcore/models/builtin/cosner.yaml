title: Cosner's competitive response
description: >-
  Competitors search as a front, so each meets more when they are many (Cosner, DeAngelis, Ault
  and Olson 1999).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2^2 / (1 + c1 * u1 * u2))
  u2: r2 * u2 * (1 - u2 - c21 * u1^2 / (1 + c2 * u2 * u1))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
