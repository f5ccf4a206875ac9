title: Rosenzweig–MacArthur predator and prey
description: Logistic prey, and predators with a Holling II response (Rosenzweig and MacArthur 1963).
definitions:
  f: a * N / (1 + a * h * N)
equations:
  N: r * N * (1 - N / K) - f * P
  P: e * f * P - m * P
species: {prey: [N], predator: [P]}
parameters:
  r: {default: 1, domain: "(0, inf)"}
  K: {default: 5, domain: "(0, inf)"}
  a: {default: 1, domain: "(0, inf)"}
  h: 0.3
  e: {default: 1, domain: "(0, inf)"}
  m: {default: 0.5, domain: "(0, inf)"}
