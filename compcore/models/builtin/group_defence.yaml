title: Predator and prey that defend themselves in clusters
description: >-
  The response of clusters that nobody leaves (Suomenrinne-Nordvik 2017), with a kill rate in
  proportion to 1 / k. s is the ratio of joining to break-up. As it falls to 0, the response
  becomes Holling II.
definitions:
  encounters: a * log(1 + s * N) / (s * (1 + s * N))
  f: encounters / (1 + h * encounters)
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
  s: {default: 0.1, domain: "(0, inf)"}
