title: Prey that defend themselves in groups
description: >-
  Gause's predator and prey with the Monod-Haldane response (Freedman and Wolkowicz 1986). With
  g = 0 it is Holling II. Above N = 1 / sqrt(g), a predator catches less the more prey there are.
definitions:
  f: a * N / (1 + b * N + g * N^2)
equations:
  N: r * N * (1 - N) - f * P
  P: e * f * P - m * P
parameters:
  r: {default: 1, domain: "(0, inf)"}
  a: 4
  b: 2
  g: 0
  e: 0.5
  m: 0.3
axes: {g: [0, 10], m: [0.05, 0.6]}
