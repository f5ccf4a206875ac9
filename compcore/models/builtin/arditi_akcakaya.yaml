title: Arditi–Akçakaya competitive response
description: Any shape between Holling II and ratio dependence (Arditi and Akçakaya 1990).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2 / (u2^m1 + c1 * u1))
  u2: r2 * u2 * (1 - u2 - c21 * u1 / (u1^m2 + c2 * u2))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: {default: 1, domain: "(0, inf)"}
  c2: {default: 1, domain: "(0, inf)"}
  m1: {default: 0.5, domain: "[0, 1)"}
  m2: {default: 0.5, domain: "[0, 1)"}
