title: Holling II competition with seasonal growth
description: >-
  On average this is `holling2`. Each species' growth when it is rare swings by the share `amplitude`, and that of species 2
  peaks the share `delay` of a period later. Crowding and competition stay as they are.
definitions:
  s1: 1 + amplitude * sin(2 * pi * t / tau)
  s2: 1 + amplitude * sin(2 * pi * (t / tau - delay))
equations:
  u1: r1 * u1 * (s1 - u1 - c12 * u2 / (1 + c1 * u1))
  u2: r2 * u2 * (s2 - u2 - c21 * u1 / (1 + c2 * u2))
period: tau
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
  c1: 3
  c2: 3
  amplitude: {default: 0.8, domain: "[0, 1]"}
  delay: {default: 0, domain: "[0, 1]"}
  tau: {default: 10, domain: "(0, inf)"}
axes: {c12: [0, 2], c21: [0, 2]}
