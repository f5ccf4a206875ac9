title: Lotka–Volterra predator and prey
description: Prey grow without limit, and predators never fill up. Every orbit is a neutral cycle.
equations:
  N: r * N - a * N * P
  P: e * a * N * P - m * P
species: {prey: [N], predator: [P]}
parameters:
  r: {default: 1, domain: "(0, inf)"}
  a: {default: 1, domain: "(0, inf)"}
  e: {default: 1, domain: "(0, inf)"}
  m: {default: 0.5, domain: "(0, inf)"}
