title: Steele competitive response
description: The harm peaks, and then fades exponentially as a group grows (Steele 1962).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u2 * exp(-c1 * u1))
  u2: r2 * u2 * (1 - u2 - c21 * u1 * exp(-c2 * u2))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
