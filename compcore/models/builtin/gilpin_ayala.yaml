title: Gilpin–Ayala competition
description: Crowding within each species grows as a free power of its density. The power 1 is classical.
equations:
  u1: r1 * u1 * (1 - u1^theta1 - c12 * u2)
  u2: r2 * u2 * (1 - u2^theta2 - c21 * u1)
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  theta1: {default: 1, domain: "(0, inf)"}
  theta2: {default: 1, domain: "(0, inf)"}
