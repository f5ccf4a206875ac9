title: Ricker competition
description: Crowding overcompensates, so a fast species cycles or is chaotic (Ricker 1954; May 1974).
time: discrete
equations:
  u1: u1 * exp(r1 * (1 - u1 - c12 * u2))
  u2: u2 * exp(r2 * (1 - u2 - c21 * u1))
parameters:
  r1: {default: 1, domain: "(0, inf)"}
  r2: {default: 1, domain: "(0, inf)"}
  c12: 0.5
  c21: 0.5
