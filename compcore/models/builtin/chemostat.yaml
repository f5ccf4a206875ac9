title: Two species on one resource in a chemostat
description: >-
  With Monod growth, the species that needs the least resource, D K / (mu - D), wins (Hsu, Hubbell
  and Waltman 1977). Populations are in units of the resource that they hold.
definitions:
  f1: mu1 * R / (K1 + R)
  f2: mu2 * R / (K2 + R)
equations:
  n1: n1 * (f1 - D)
  n2: n2 * (f2 - D)
  R: D * (Rin - R) - f1 * n1 - f2 * n2
species: {n1: [n1], n2: [n2]}
parameters:
  D: {default: 0.2, domain: "(0, inf)"}
  Rin: 20
  mu1: 1
  mu2: 2
  K1: {default: 1, domain: "(0, inf)"}
  K2: {default: 4, domain: "(0, inf)"}
axes: {D: [0, 2], Rin: [0, 20]}
