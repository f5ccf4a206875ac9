title: Two sessile species
description: >-
  Both species meet only along the edges of their patches. This is system (4.4) of
  Castillo-Alvino (2020) in the coefficients of its auxiliary system (4.20).
equations:
  u1: 2 * (r1 * u1 - c11 * u1^(3/2) - c12 * sqrt(u1 * u2))
  u2: 2 * (r2 * u2 - c22 * u2^(3/2) - c21 * sqrt(u1 * u2))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c11: {default: 1, domain: "(0, inf)"}
  c22: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
