title: Beverton–Holt (Leslie–Gower) competition
description: Each generation multiplies by b, less the more crowded it is (Leslie and Gower 1958).
time: discrete
equations:
  u1: b1 * u1 / (1 + c11 * u1 + c12 * u2)
  u2: b2 * u2 / (1 + c22 * u2 + c21 * u1)
parameters:
  b1: {default: 3, domain: "(0, inf)"}
  b2: {default: 3, domain: "(0, inf)"}
  c11: {default: 1, domain: "(0, inf)"}
  c22: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
