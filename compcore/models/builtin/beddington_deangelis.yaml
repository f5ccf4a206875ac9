title: Beddington–DeAngelis competitive response
description: >-
  Competitors also lose time to their own kind. Marvá (2023) treats the case c2 = a1 = 0.
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2 / (1 + c1 * u1 + a2 * (K2 * u2 - 1)))
  u2: r2 * u2 * (1 - u2 - c21 * u1 / (1 + c2 * u2 + a1 * (K1 * u1 - 1)))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
  a1: {default: 0, domain: "[0, 1)"}
  a2: {default: 0, domain: "[0, 1)"}
  K1: {default: 1, domain: "(0, inf)"}
  K2: {default: 1, domain: "(0, inf)"}
