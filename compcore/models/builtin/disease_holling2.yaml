title: A disease with a Holling II response
description: >-
  All are born susceptible (S), and the infected (I) recover at the rate gamma or die at the extra
  rate alpha. Species i catches the disease from its own kind at the rate beta_i, and from the other
  at `cross` times that. With beta2 = 0, it is a disease of species A alone. Births are at the rate
  2 and natural deaths at 1, so that without the disease each species grows at the rate 1.
definitions:
  N1: S1 + I1
  N2: S2 + I2
  m1: 1 + N1 + c12 * N2 / (1 + c1 * N1)
  m2: 1 + N2 + c21 * N1 / (1 + c2 * N2)
  new1: beta1 * S1 * (I1 + cross * I2)
  new2: beta2 * S2 * (I2 + cross * I1)
equations:
  S1: 2 * N1 - m1 * S1 - new1 + gamma * I1
  I1: new1 - (m1 + gamma + alpha1) * I1
  S2: 2 * N2 - m2 * S2 - new2 + gamma * I2
  I2: new2 - (m2 + gamma + alpha2) * I2
species: {A: [S1, I1], B: [S2, I2]}
parameters:
  c12: 0.5
  c21: 0.5
  c1: 2
  c2: 2
  beta1: 8
  beta2: 0
  cross: 0.5
  gamma: 0.5
  alpha1: 1
  alpha2: 1
axes: {c12: [0, 3], c21: [0, 3]}
