title: Hill competitive response
description: Any shape between Holling's types II and III (Real 1977).
equations:
  u1: r1 * u1 * (1 - u1 - c12 * u1^q1 * u2 / (1 + c1 * u1^(1 + q1)))
  u2: r2 * u2 * (1 - u2 - c21 * u2^q2 * u1 / (1 + c2 * u2^(1 + q2)))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
  q1: 0.5
  q2: 0.5
