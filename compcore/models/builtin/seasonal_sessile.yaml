title: Two sessile species with seasonal growth
description: >-
  On average this is `sessile`. Each species' growth when it is rare swings by the share `amplitude`, and that of species 2
  peaks the share `delay` of a period later. Crowding and competition stay as they are.
definitions:
  s1: 1 + amplitude * sin(2 * pi * t / tau)
  s2: 1 + amplitude * sin(2 * pi * (t / tau - delay))
equations:
  u1: 2 * (r1 * s1 * u1 - c11 * u1^(3/2) - c12 * sqrt(u1 * u2))
  u2: 2 * (r2 * s2 * u2 - c22 * u2^(3/2) - c21 * sqrt(u1 * u2))
period: tau
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c11: {default: 1, domain: "(0, inf)"}
  c22: {default: 1, domain: "(0, inf)"}
  c12: 0.2
  c21: 0.2
  amplitude: {default: 0.8, domain: "[0, 1]"}
  delay: {default: 0, domain: "[0, 1]"}
  tau: {default: 10, domain: "(0, inf)"}
axes: {c12: [0, 0.6], c21: [0, 0.6]}
