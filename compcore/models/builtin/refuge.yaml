title: Competition with a refuge
description: A fixed number m of each species is out of reach (Maynard Smith 1974).
equations:
  u1: r1 * (u1 * (1 - u1) - c12 * u2 * max(u1 - m1, 0))
  u2: r2 * (u2 * (1 - u2) - c21 * u1 * max(u2 - m2, 0))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  m1: {default: 0.1, domain: "(0, inf)"}
  m2: {default: 0.1, domain: "(0, inf)"}
