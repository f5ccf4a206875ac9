title: Rectilinear competitive response
description: >-
  The harm rises in a straight line up to a ceiling (Blackman 1905; type I of Holling 1959).
equations:
  u1: r1 * (u1 * (1 - u1) - c12 * u2 * min(u1, 1 / c1))
  u2: r2 * (u2 * (1 - u2) - c21 * u1 * min(u2, 1 / c2))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: {default: 1, domain: "(0, inf)"}
  c2: {default: 1, domain: "(0, inf)"}
