title: A chemostat with a growing season
description: >-
  Both species grow only for the share phi of the period. One needs less of the resource, and the
  other grows faster while there is plenty, so seasons let them coexist (Litchman and Klausmeier 2001).
definitions:
  f1: mu1 * R / (R + h1)
  f2: mu2 * R / (R + h2)
equations:
  n1: n1 * (s * f1 - m)
  n2: n2 * (s * f2 - m)
  R: Rin - R - s * (f1 * n1 + f2 * n2)
species: {n1: [n1], n2: [n2]}
seasons:
  - {duration: phi * tau, set: {s: 1}}
  - {duration: (1 - phi) * tau, set: {s: 0}}
parameters:
  mu1: 1
  mu2: 2
  h1: {default: 1, domain: "(0, inf)"}
  h2: {default: 4, domain: "(0, inf)"}
  m: 0.2
  Rin: 20
  phi: {default: 0.6, domain: "[0, 1]"}
  tau: {default: 100, domain: "(0, inf)"}
axes: {phi: [0, 1], tau: [5, 200]}
