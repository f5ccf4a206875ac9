title: Competition at the edge of a herd
description: >-
  Only the members on the rim of a herd are harmed (Ajraldi, Pittavino and Venturino 2011; with
  contest time, Braza 2012).
equations:
  u1: r1 * (u1 * (1 - u1) - c12 * u2 * sqrt(u1) / (1 + c1 * sqrt(u1)))
  u2: r2 * (u2 * (1 - u2) - c21 * u1 * sqrt(u2) / (1 + c2 * sqrt(u2)))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 0
  c2: 0
