title: A mobile species against a sessile one
description: >-
  Species 2 does not move, so its members crowd only their neighbours (Castillo-Alvino 2020,
  eq. 4.12).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2)
  u2: r2 * u2 * (1 - b2 * sqrt(u2) - c21 * u1)
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  b2: {default: 1, domain: "(0, inf)"}
