title: Competition with cooperation
description: Competitors do more harm together (after Teixeira Alves and Hilker 2017).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2 * (1 + d1 * u2))
  u2: r2 * u2 * (1 - u2 - c21 * u1 * (1 + d2 * u1))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  d1: 0
  d2: 0
