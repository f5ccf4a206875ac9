title: Seasonal succession
description: >-
  Both species decline in a bad season, and then compete for the share phi of the period (Hsu and
  Zhao 2012).
equations:
  x1: s * (r1 * x1 * (1 - x1 / K1) - alpha * x1 * x2) - (1 - s) * lambda1 * x1
  x2: s * (r2 * x2 * (1 - x2 / K2) - beta * x1 * x2) - (1 - s) * lambda2 * x2
seasons:
  - {duration: (1 - phi) * omega, set: {s: 0}}
  - {duration: phi * omega, set: {s: 1}}
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 2, domain: "(0, inf)"}
  K1: {default: 1, domain: "(0, inf)"}
  K2: {default: 1, domain: "(0, inf)"}
  alpha: 0.6
  beta: 1.2
  lambda1: 0.2
  lambda2: 1.5
  phi: {default: 0.7, domain: "[0, 1]"}
  omega: {default: 10, domain: "(0, inf)"}
axes: {phi: [0, 1], alpha: [0, 3]}
