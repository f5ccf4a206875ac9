title: Annual plants with a seed bank and an exponent
description: As annual_plants, with the crowding raised to the power theta. Well above 1, that overcompensates.
time: discrete
equations:
  N1: N1 * ((1 - g1) * s1 + g1 * lambda1 / (1 + (alpha11 * g1 * N1 + alpha12 * g2 * N2)^theta1))
  N2: N2 * ((1 - g2) * s2 + g2 * lambda2 / (1 + (alpha22 * g2 * N2 + alpha21 * g1 * N1)^theta2))
parameters:
  lambda1: {default: 50, domain: "(0, inf)"}
  lambda2: {default: 50, domain: "(0, inf)"}
  g1: {default: 0.6, domain: "(0, 1]"}
  g2: {default: 0.6, domain: "(0, 1]"}
  s1: {default: 0.4, domain: "[0, 1)"}
  s2: {default: 0.4, domain: "[0, 1)"}
  alpha11: {default: 0.1, domain: "(0, inf)"}
  alpha22: {default: 0.1, domain: "(0, inf)"}
  alpha12: 0.05
  alpha21: 0.05
  theta1: {default: 1, domain: "(0, inf)"}
  theta2: {default: 1, domain: "(0, inf)"}
axes: {alpha12: [0, 0.2], alpha21: [0, 0.2]}
