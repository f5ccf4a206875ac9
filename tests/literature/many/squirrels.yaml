title: Red and grey squirrels with a virus (after Tompkins, White and Boots 2003)
definitions: {G: S + I + R, H: Sr + Ir, L: beta (I + Ir)}
equations:
  S: (1.2 - 0.01 (G + 0.61 H)) G - 0.4 S - L S
  I: L S - 13.4 I
  R: 13 I - 0.4 R
  Sr: (1 - 0.01 (H + c G)) H - 0.4 Sr - L Sr
  Ir: L Sr - 26.4 Ir
species: {grey: [S, I, R], red: [Sr, Ir]}
parameters: {beta: 0.7, c: 1.65}
axes: {beta: [0, 1], c: [0, 2]}
