title: Two patches with classical competition
description: >-
  Both species move between two patches at the rate D (Levin 1974). The second patch is a refuge
  for species A: it takes away the share `refuge` of the pressure of B.
equations:
  u1: r1 * u1 * (1 - u1 - c12 * v1) + D * (u2 - u1)
  u2: r1 * u2 * (1 - u2 - (1 - refuge) * c12 * v2) + D * (u1 - u2)
  v1: r2 * v1 * (1 - v1 - c21 * u1) + D * (v2 - v1)
  v2: r2 * v2 * (1 - v2 - c21 * u2) + D * (v1 - v2)
species: {A: [u1, u2], B: [v1, v2]}
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  D: 0.05
  refuge: {default: 0, domain: "[0, 1]"}
axes: {c12: [0, 3], c21: [0, 3]}
